//! The register tables that set up a mode in the VGA's CRT controller (CRTC), and the timing that
//! follows from them.

use super::{Kind, Mode};

/// The tables as text. The comment at the top of the file explains its format.
const TABLES: &str = include_str!("registers.txt");

const REGISTER_COUNT: usize = 25;

/// What the BIOS leaves in the CRTC for mode 13h. A table is applied on top of this.
const MODE_13H_REGISTERS: [u8; REGISTER_COUNT] = [
    0x5F, 0x4F, 0x50, 0x82, 0x54, 0x80, 0xBF, 0x1F, 0x00, 0x41, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
    0x9C, 0x8E, 0x8F, 0x28, 0x40, 0x96, 0xB9, 0xA3, 0xFF,
];
/// What the BIOS leaves in the miscellaneous output register for mode 13h.
const MODE_13H_MISC_OUTPUT: u8 = 0x63;

// The indices of CRTC registers.
const HORIZONTAL_TOTAL: u8 = 0x00;
const OVERFLOW: u8 = 0x07;
const OFFSET: u8 = 0x13;

/// A count of scan lines, which has ten bits. The low eight are in a register of their own, and
/// the other two are in the overflow register.
struct VerticalCount {
    register: u8,
    /// Which bit of the overflow register holds bit 8 of the count.
    bit_8: u8,
    /// Which bit of the overflow register holds bit 9 of the count.
    bit_9: u8,
}

const VERTICAL_TOTAL: VerticalCount = VerticalCount { register: 0x06, bit_8: 0, bit_9: 5 };

/// The register values that set up a video mode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RegisterTable {
    /// The value for the miscellaneous output register, or 0 to leave that alone.
    pub misc_output: u8,
    /// The index and the value of each CRTC register to set, in order.
    pub registers: Vec<(u8, u8)>,
}

/// Each table with its name, which is a size for Mode X and a height for VESA.
fn named_tables() -> impl Iterator<Item = (&'static str, RegisterTable)> {
    TABLES.lines().filter(|line| !line.starts_with('#')).filter_map(parse_line)
}

/// Parses a line such as `320x400 E3  09=40 14=00 17=E3`. Returns `None` for a blank line.
fn parse_line(line: &str) -> Option<(&str, RegisterTable)> {
    let mut words = line.split_whitespace();
    let name = words.next()?;
    let misc = parse_hex(words.next()?)?;

    let mut registers = Vec::new();
    for assignment in words {
        let (index, value) = assignment.split_once('=')?;
        registers.push((parse_hex(index)?, parse_hex(value)?));
    }
    Some((name, RegisterTable { misc_output: misc, registers }))
}

fn parse_hex(digits: &str) -> Option<u8> {
    u8::from_str_radix(digits, 16).ok()
}

impl RegisterTable {
    /// The table for a mode, or `None` if the BIOS sets the mode up alone.
    pub fn of(mode: Mode) -> Option<Self> {
        let width = mode.size().width();
        let height = mode.size().height();
        match mode.kind() {
            Kind::Mcga | Kind::Vesa => None,
            Kind::ExtendedVesa => Self::named(&height.to_string()),
            Kind::ModeX => {
                let mut table = Self::named(&format!("{width}x{height}"))?;
                // The text leaves out the offset register, since it follows from the width.
                table.registers.push((OFFSET, (width / 8) as u8));
                table.registers.sort_unstable();
                Some(table)
            }
        }
    }

    fn named(wanted: &str) -> Option<Self> {
        let (_, table) = named_tables().find(|&(name, _)| name == wanted)?;
        Some(table)
    }

    /// The table that changes nothing, and so describes mode 13h itself.
    pub(super) fn mode_13h() -> Self {
        Self { misc_output: 0, registers: Vec::new() }
    }

    /// The value that a CRTC register has once the table is applied.
    fn register(&self, index: u8) -> u32 {
        let assignment = self.registers.iter().rfind(|&&(assigned, _)| assigned == index);
        match assignment {
            Some(&(_, value)) => value.into(),
            None => MODE_13H_REGISTERS[usize::from(index)].into(),
        }
    }

    fn vertical_count(&self, count: VerticalCount) -> u32 {
        let overflow = self.register(OVERFLOW);
        let bit_8 = (overflow >> count.bit_8) & 1;
        let bit_9 = (overflow >> count.bit_9) & 1;
        self.register(count.register) | (bit_8 << 8) | (bit_9 << 9)
    }

    /// The dots per second, or `None` if the table selects an external clock.
    fn dot_clock(&self) -> Option<f64> {
        let misc_output =
            if self.misc_output == 0 { MODE_13H_MISC_OUTPUT } else { self.misc_output };
        let clock_select = (misc_output >> 2) & 0b11;
        match clock_select {
            0 => Some(25.175e6),
            1 => Some(28.322e6),
            _ => None,
        }
    }

    /// The frames per second, or `None` if the table selects an external clock.
    pub fn refresh_rate(&self) -> Option<f64> {
        const DOTS_PER_CHARACTER: u32 = 8;
        // The registers hold the characters of a line less 5, and the lines of a frame less 2.
        let dots_per_line = (self.register(HORIZONTAL_TOTAL) + 5) * DOTS_PER_CHARACTER;
        let lines_per_frame = self.vertical_count(VERTICAL_TOTAL) + 2;
        Some(self.dot_clock()? / f64::from(dots_per_line * lines_per_frame))
    }

    /// The table as GrafX2's set-up routine takes it. The first word has the number of registers
    /// in its high byte and the miscellaneous output in its low one. The others can be sent
    /// straight to port 3D4h.
    pub fn words(&self) -> Vec<u16> {
        let register_count = self.registers.len() as u8;
        let mut words = vec![u16::from_le_bytes([self.misc_output, register_count])];
        for &(index, value) in &self.registers {
            words.push(u16::from_le_bytes([index, value]));
        }
        words
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HORIZONTAL_DISPLAY_END: u8 = 0x01;
    const MAXIMUM_SCAN_LINE: u8 = 0x09;
    const VERTICAL_DISPLAY_END: VerticalCount =
        VerticalCount { register: 0x12, bit_8: 1, bit_9: 6 };

    fn mode(size: &str) -> Mode {
        Mode::find(size.parse().unwrap()).unwrap()
    }

    fn displayed_width(table: &RegisterTable) -> u32 {
        const PIXELS_PER_CHARACTER: u32 = 4;
        (table.register(HORIZONTAL_DISPLAY_END) + 1) * PIXELS_PER_CHARACTER
    }

    fn displayed_height(table: &RegisterTable) -> u32 {
        let scan_lines = table.vertical_count(VERTICAL_DISPLAY_END) + 1;
        let scan_lines_per_row = (table.register(MAXIMUM_SCAN_LINE) & 0x1F) + 1;
        scan_lines / scan_lines_per_row
    }

    #[test]
    fn every_table_gives_the_size_that_it_is_named_for() {
        let mut mode_x_count = 0;
        let mut vesa_count = 0;
        for (name, table) in named_tables() {
            let width = displayed_width(&table);
            let height = displayed_height(&table);
            if name.contains('x') {
                assert_eq!(name, format!("{width}x{height}"));
                mode_x_count += 1;
            } else {
                assert_eq!(name, height.to_string());
                vesa_count += 1;
            }
        }
        assert_eq!(mode_x_count, 44);
        assert_eq!(vesa_count, 15);
        assert_eq!(Mode::all().filter_map(RegisterTable::of).count(), 55);
    }

    #[test]
    fn the_refresh_rate_follows_from_the_registers() {
        for (size, expected) in [
            ("320x200", Some("70.1")),
            ("320x240", Some("59.7")),
            ("320x400", Some("70.1")),
            ("360x480", Some("60.0")),
            ("360x564", None),
            ("400x564", None),
        ] {
            let rate = mode(size).refresh_rate().map(|rate| format!("{rate:.1}"));
            assert_eq!(rate.as_deref(), expected, "{size}");
        }
    }

    #[test]
    fn the_words_have_the_count_and_the_offset_register() {
        let words = RegisterTable::of(mode("320x300")).unwrap().words();
        assert_eq!(words[0], 0x0CE3);
        assert_eq!(words.len(), 13);
        assert!(words.contains(&0x2813));
    }
}
