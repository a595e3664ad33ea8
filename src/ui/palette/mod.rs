//! The palette panel: 256 swatches, three sliders, and the facts of the chosen colour.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;

use super::screen::{Screen, Target};
use super::strip::swatch;
use super::{Dac, theme};
use crate::codec::text::count;
use crate::editor::mixer::Model;
use crate::editor::{Editor, Page};

/// Keymaps step by this many to go down a row.
const COLUMNS: usize = 32;
const ROWS: u16 = 8;
/// From this width on, the sliders are beside the swatches instead of below them.
const WIDE: u16 = 120;

/// How many pixels have each index, counted again only when the pixels change.
#[derive(Default)]
pub struct Usage(Option<(u64, [u32; 256])>);

impl Usage {
    pub fn of(&mut self, page: &Page) -> &[u32; 256] {
        self.0.take_if(|(revision, _)| *revision != page.pixel_revision());
        &self.0.get_or_insert_with(|| (page.pixel_revision(), page.document().usage())).1
    }
}

pub fn height(screen: Rect) -> u16 {
    (ROWS + u16::from(screen.width < WIDE)).min(screen.height.saturating_sub(3))
}

pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac, usage: &[u32; 256]) {
    let area = area.inner(Margin::new(1, 0));
    let size = match area.width {
        ..78 => 1,
        78..170 => 2,
        _ => 3,
    };
    let [grid, side] =
        Layout::horizontal([Constraint::Length(COLUMNS as u16 * size), Constraint::Fill(1)])
            .spacing(2)
            .areas(area);
    let sliders: [Rect; 3] = if area.width + 2 < WIDE {
        Layout::horizontal([Constraint::Fill(1); 3])
            .spacing(2)
            .areas(area.rows().next_back().unwrap_or_default())
    } else {
        let beside = Rect { x: side.x + 15, width: side.width.saturating_sub(15).min(72), ..side };
        [1, 3, 5].map(|number| beside.rows().nth(number).unwrap_or_default())
    };
    draw_swatches(screen, grid, size.into(), editor, dac, usage);
    draw_facts(screen, Rect { width: side.width.min(12), ..side }, editor, dac, usage);
    for (slider, area) in sliders.into_iter().enumerate() {
        draw_slider(screen, area, slider, editor);
    }
}

fn draw_swatches(
    screen: &mut Screen,
    area: Rect,
    size: usize,
    editor: &Editor,
    dac: &Dac,
    usage: &[u32; 256],
) {
    let (palette, range) = (editor.page.document().palette(), editor.range());
    for number in 0..ROWS.into() {
        let mut row = screen.row(area, number);
        for index in (number * COLUMNS..).take(COLUMNS).map(|index| index as u8) {
            let exists = index <= palette.last_index();
            let unused = if exists && usage[usize::from(index)] == 0 { "·" } else { " " };
            let inexact = if editor.mixer.depth.is_exact(palette[index]) { " " } else { "~" };
            let text = match size {
                1 if index == editor.colors.foreground => "■".to_owned(),
                _ if index == editor.colors.foreground => format!("[{:1$}]", "", size - 2),
                _ if range.contains(index) => "═".repeat(size),
                1 => if unused == " " { inexact } else { unused }.to_owned(),
                _ => format!("{unused:>0$}{inexact}", size - 1),
            };
            let style = match index {
                _ if !exists && !range.contains(index) => theme::FAINT,
                _ if range.contains(index) => swatch(index, dac).bold(),
                // The marks are a shade off the colour, so that they do not drown it.
                _ => swatch(index, dac).fg(theme::color(palette[index].mix(
                    palette[index].contrast(),
                    2,
                    5,
                ))),
            };
            row.clickable(Target::Swatch(index), |row| row.put(&text, style));
        }
    }
}

fn draw_facts(screen: &mut Screen, area: Rect, editor: &Editor, dac: &Dac, usage: &[u32; 256]) {
    let (range, depth, index) = (editor.range(), editor.mixer.depth, editor.colors.foreground);
    let color = editor.page.document().palette()[index];
    let pixels: u32 = usage[range.slots()].iter().sum();
    let width = usize::from(area.width);
    for (number, text) in ["", &range.to_string(), ""].into_iter().enumerate() {
        screen.row(area, number).put(&format!("{text:^width$}"), swatch(index, dac));
    }
    screen
        .row(area, 3)
        .button(&format!("#{color}"), theme::PLAIN, "hex")
        .put(if depth.is_exact(color) { "" } else { " ~" }, theme::WARNING);
    screen
        .row(area, 4)
        .put(&if pixels == 0 { "unused".to_owned() } else { format!("{pixels} px") }, theme::DIM);
    let cycle =
        editor.page.document().meta.moving_cycles().find(|cycle| cycle.range.contains(index));
    let role = match (editor.mixer.held, cycle) {
        (Some(held), _) => format!("held {held}"),
        (_, Some(cycle)) => format!("cycles {}", cycle.range),
        _ if editor.page.document().transparent() == Some(index) => "transparent".to_owned(),
        _ => format!("{} in use", usage.iter().filter(|&&pixels| pixels > 0).count()),
    };
    screen.row(area, 5).button(&role, theme::DIM, "histogram");
    screen.row(area, 6).button(&count(depth.bits().into(), "bit"), theme::DIM, "depth");
    let lit = |model| if editor.mixer.model == model { theme::PLAIN } else { theme::FAINT };
    screen.row(area, 7).button("RGB ", lit(Model::Rgb), "slider select r").button(
        "HSL",
        lit(Model::Hsl),
        "slider select h",
    );
}

/// The bar has one colour. A gradient would change with the other two channels, and cost
/// far more to send than the nudge itself.
fn draw_slider(screen: &mut Screen, area: Rect, slider: usize, editor: &Editor) {
    const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    let mixer = &editor.mixer;
    let (value, limit) =
        (editor.sliders()[slider] as usize, mixer.model.limits(mixer.depth)[slider] as usize);
    let (label, active) = (mixer.model.labels()[slider], mixer.slider == slider);
    let color =
        if mixer.model == Model::Rgb { theme::RGB_SLIDERS[slider] } else { theme::HSL_SLIDER };

    let mut row = screen.row(area, 0);
    row.button(
        &format!(" {label} {value:3} "),
        if active { theme::SELECTED } else { theme::DIM },
        &format!("slider select {label}"),
    );
    let length = row.room();
    let filled = value * length * 8 / limit;
    let bar = "█".repeat(filled / 8) + EIGHTHS[filled % 8];
    row.clickable(Target::Slider(slider), |row| {
        row.put(&format!("{bar:length$}"), Style::new().fg(color).bg(theme::TRACK))
    });
}
