//! The register tables that set up a mode, and what follows from them.

use super::{Kind, Mode};

const TABLES: &str = include_str!("registers.txt");

/// What the BIOS leaves in the CRTC for mode 13h. Tables are applied on top of it.
const MODE_13H: [u8; 25] = [
    0x5F, 0x4F, 0x50, 0x82, 0x54, 0x80, 0xBF, 0x1F, 0x00, 0x41, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
    0x9C, 0x8E, 0x8F, 0x28, 0x40, 0x96, 0xB9, 0xA3, 0xFF,
];
const MISC_13H: u8 = 0x63;

const HORIZONTAL_TOTAL: usize = 0x00;
const VERTICAL_TOTAL: usize = 0x06;
const OVERFLOW: usize = 0x07;
const OFFSET: u8 = 0x13;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Table {
    /// For the miscellaneous output register; 0 leaves it alone.
    pub misc: u8,
    /// CRTC indices and values, in order.
    pub registers: Vec<(u8, u8)>,
}

/// Each table with its name: a size for Mode X, a height for VESA.
fn tables() -> impl Iterator<Item = (&'static str, Table)> {
    let hex = |digits| u8::from_str_radix(digits, 16).ok();
    TABLES.lines().filter(|line| !line.starts_with('#')).filter_map(move |line| {
        let mut words = line.split_whitespace();
        let (name, misc) = (words.next()?, hex(words.next()?)?);
        let registers = words
            .map(|pair| pair.split_once('=').and_then(|(index, value)| hex(index).zip(hex(value))));
        Some((name, Table { misc, registers: registers.collect::<Option<_>>()? }))
    })
}

impl Table {
    /// None for a mode that the BIOS sets up alone.
    pub fn of(mode: Mode) -> Option<Self> {
        let (width, height) = mode.size().signed();
        let name = match mode.kind() {
            Kind::ModeX => format!("{width}x{height}"),
            Kind::ExtendedVesa => height.to_string(),
            Kind::Mcga | Kind::Vesa => return None,
        };
        let (_, mut table) = tables().find(|table| table.0 == name)?;
        if mode.kind() == Kind::ModeX {
            table.registers.push((OFFSET, (width / 8) as u8));
            table.registers.sort_unstable();
        }
        Some(table)
    }

    /// What mode 13h itself amounts to.
    pub fn unchanged() -> Self {
        Self { misc: 0, registers: Vec::new() }
    }

    fn crtc(&self) -> [u8; 25] {
        let mut crtc = MODE_13H;
        self.registers.iter().for_each(|&(index, value)| crtc[usize::from(index)] = value);
        crtc
    }

    /// A vertical count, whose ninth and tenth bits are in the overflow register.
    fn vertical(&self, index: usize, ninth: u8, tenth: u8) -> u32 {
        let crtc = self.crtc().map(u32::from);
        crtc[index] | (crtc[OVERFLOW] >> ninth & 1) << 8 | (crtc[OVERFLOW] >> tenth & 1) << 9
    }

    /// Frames a second; none if the table selects an external clock.
    pub fn refresh_rate(&self) -> Option<f64> {
        let misc = if self.misc == 0 { MISC_13H } else { self.misc };
        let clock = [25.175e6, 28.322e6].get(usize::from(misc >> 2 & 3))?;
        let dots = (u32::from(self.crtc()[HORIZONTAL_TOTAL]) + 5) * 8;
        Some(clock / f64::from(dots * (self.vertical(VERTICAL_TOTAL, 0, 5) + 2)))
    }

    /// The table as GrafX2's set-up routine takes it: the count and the miscellaneous value,
    /// then words that can be sent straight to port 3D4h.
    pub fn words(&self) -> Vec<u16> {
        let head = (self.misc, self.registers.len() as u8);
        [head]
            .iter()
            .chain(&self.registers)
            .map(|&(low, high)| u16::from_le_bytes([low, high]))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_table_gives_the_size_that_it_is_named_for() {
        let derived = |(name, table): (&str, Table)| {
            let width = (u32::from(table.crtc()[0x01]) + 1) * 4;
            let height =
                (table.vertical(0x12, 1, 6) + 1) / (u32::from(table.crtc()[0x09] & 31) + 1);
            assert_eq!(
                name,
                if name.contains('x') { format!("{width}x{height}") } else { height.to_string() }
            );
            name.contains('x')
        };
        let (mode_x, heights): (Vec<bool>, Vec<bool>) =
            tables().map(derived).partition(|&is_mode_x| is_mode_x);
        assert_eq!((mode_x.len(), heights.len()), (44, 15));
        assert_eq!(Mode::all().filter_map(Table::of).count(), 55);
    }

    #[test]
    fn refresh_rates() {
        let rate = |size: &str| {
            Mode::find(size.parse().unwrap())
                .unwrap()
                .refresh_rate()
                .map(|rate| format!("{rate:.1}"))
        };
        let rates = ["320x200", "320x240", "320x400", "360x480", "360x564", "400x564"].map(rate);
        assert_eq!(rates.map(Option::unwrap_or_default), ["70.1", "59.7", "70.1", "60.0", "", ""]);
    }

    #[test]
    fn the_count_and_the_offset_register_are_right() {
        let words = Table::of(Mode::find("320x300".parse().unwrap()).unwrap()).unwrap().words();
        assert_eq!((words[0], words.len()), (0x0CE3, 13));
        assert!(words.contains(&0x2813));
    }
}
