//! A surface as a pile of images that are fixed to the scaled picture. Whatever changes or comes
//! into view is one more image on top, and an image goes when nothing of it shows any more.

use super::wire::TRANSPARENT;
use super::{FIGURES_Z, Ids, Image};
use crate::picture::{Point, Rect};
use crate::terminal::graphics::distance;
use crate::ui::canvas::Surface;

/// Large changes go in about so many pixels at a time, so that a slow link can start at the cursor.
const BLOCK: Point = Point::new(400, 400);
/// Beyond so many images, or so many times the surface's pixels, parts are sent again as one.
const MOST_SHEETS: usize = 200;
const MOST_AREA: usize = 8;
/// A pan places every image again, so it starts on that earlier.
const MOST_WHILE_PANNING: usize = 32;
/// The strips that panning adds are joined when there are so many of one size.
const STRIPS_JOINED: usize = 6;
/// The owner of a pixel that the terminal does not have.
const NOBODY: u8 = u8::MAX;

/// Where commands go, and how many bytes there is room for.
pub(super) struct Link<'a> {
    pub ids: &'a mut Ids,
    pub out: &'a mut Vec<u8>,
    pub budget: usize,
}

struct Sheet {
    area: Rect,
    image: Image,
    /// How many of its pixels show.
    showing: usize,
    /// For what came into view at an edge, how often such strips have been joined to make it.
    rank: Option<u8>,
}

#[derive(Default)]
pub struct Plane {
    /// The part of the scaled picture that is in view.
    window: Option<Rect>,
    /// For each of its pixels, the colour that the terminal has, and the place of the sheet that shows it.
    shown: Vec<u32>,
    owners: Vec<u8>,
    sheets: Vec<Option<Sheet>>,
    last_z: u32,
}

fn width(rect: Rect) -> usize {
    (rect.max.x - rect.min.x + 1) as usize
}

fn area(rect: Rect) -> usize {
    width(rect) * (rect.max.y - rect.min.y + 1) as usize
}

/// The places of a rectangle's row among the pixels of a window.
fn places(window: Rect, rect: Rect, y: i32) -> std::ops::Range<usize> {
    let start = (y - window.min.y) as usize * width(window) + (rect.min.x - window.min.x) as usize;
    start..start + width(rect)
}

/// A window in equal blocks.
fn blocks(window: Rect) -> Vec<Rect> {
    let cuts = |min: i32, max: i32, block: i32| {
        let (length, count) = (max - min + 1, (max - min) / block + 1);
        (0..count)
            .map(move |part| (min + length * part / count, min + length * (part + 1) / count - 1))
    };
    let row = |(top, bottom)| {
        let columns = cuts(window.min.x, window.max.x, BLOCK.x);
        columns.map(move |(left, right)| {
            Rect::spanning(Point::new(left, top), Point::new(right, bottom))
        })
    };
    cuts(window.min.y, window.max.y, BLOCK.y).flat_map(row).collect()
}

impl Plane {
    fn all(&self) -> impl Iterator<Item = &Sheet> {
        self.sheets.iter().flatten()
    }

    /// Those that show, each with its pixels in the scaled picture.
    pub(super) fn images(&mut self) -> impl Iterator<Item = (Rect, &mut Image)> {
        let showing = self.sheets.iter_mut().flatten().filter(|sheet| sheet.showing > 0);
        showing.map(|sheet| (sheet.area, &mut sheet.image))
    }

    pub(super) fn drop_hidden(&mut self, ids: &mut Ids, out: &mut Vec<u8>) {
        for place in &mut self.sheets {
            if let Some(sheet) = place.take_if(|sheet| sheet.showing == 0) {
                sheet.image.delete(ids, out);
            }
        }
    }

    /// Takes it that the terminal has nothing right.
    pub fn forget(&mut self) {
        self.owners.fill(NOBODY);
        self.shown.fill(TRANSPARENT);
        for sheet in self.sheets.iter_mut().flatten() {
            sheet.showing = 0;
        }
        self.last_z = 0;
    }

    /// Sends what the terminal lacks, nearest to `focus` first. False if the budget ran out.
    pub fn update(
        &mut self,
        surface: &Surface,
        focus: Point,
        has_new_colors: bool,
        link: &mut Link,
    ) -> bool {
        let window = surface.bounds().moved(surface.origin);
        let covered: usize = self.all().map(|sheet| area(sheet.area)).sum();
        let is_crowded = self.all().count() + blocks(window).len() >= usize::from(NOBODY) - 1;
        if covered > MOST_AREA * area(window).max(1 << 20)
            || is_crowded
            || self.last_z >= FIGURES_Z / 2
        {
            self.forget();
            self.drop_hidden(link.ids, link.out);
        }
        let has_panned = self.window != Some(window);
        let strip = self.move_window(window);
        if let Some((strip, rank)) = strip.map(|strip| self.joined(strip, window)) {
            self.send(surface, strip, false, Some(rank), link);
        }

        let mut blocks = blocks(window);
        blocks.sort_by_key(|&block| distance(block, focus + window.min));
        let count = self.all().filter(|sheet| sheet.showing > 0).count();
        let crowd =
            |block: &&Rect| self.all().filter(|sheet| block.union(sheet.area) == **block).count();
        if count > if has_panned { MOST_WHILE_PANNING + blocks.len() } else { MOST_SHEETS }
            && let Some(&block) = blocks.iter().max_by_key(crowd).filter(|block| crowd(block) > 1)
        {
            self.send(surface, block, false, None, link);
        }

        let damage: Vec<(Rect, usize)> =
            blocks.iter().filter_map(|&block| self.damage(surface, block)).collect();
        let is_sparse = |(rect, pixels): (Rect, usize)| 3 * pixels < area(rect);
        // A colour's pixels are all over, and cost least as a single overlay.
        let all = damage.iter().copied().reduce(|a, b| (a.0.union(b.0), a.1 + b.1));
        if let Some((rect, _)) = all
            .filter(|&all| has_new_colors && (is_sparse(all) || self.is_one_color(surface, all.0)))
        {
            self.send(surface, rect, true, None, link);
            return true;
        }
        for (rect, pixels) in damage {
            if link.out.len() >= link.budget {
                return false;
            }
            self.send(surface, rect, is_sparse((rect, pixels)), None, link);
        }
        true
    }

    /// Keeps what stays in view. Returns what comes into it, if that is a strip along one edge.
    fn move_window(&mut self, window: Rect) -> Option<Rect> {
        let old = self.window.replace(window);
        if old == Some(window) {
            return None;
        }
        let (mut shown, mut owners) = (vec![TRANSPARENT; area(window)], vec![NOBODY; area(window)]);
        let kept = old.and_then(|old| Some((old, old.intersect(window)?)));
        let mut showing = [0; 256];
        if let Some((old, kept)) = kept {
            for y in kept.min.y..=kept.max.y {
                let (from, to) = (places(old, kept, y), places(window, kept, y));
                shown[to.clone()].copy_from_slice(&self.shown[from.clone()]);
                owners[to].copy_from_slice(&self.owners[from.clone()]);
                for run in self.owners[from].chunk_by(|a, b| a == b) {
                    showing[usize::from(run[0])] += run.len();
                }
            }
        }
        for (sheet, showing) in self.sheets.iter_mut().zip(showing) {
            if let Some(sheet) = sheet {
                sheet.showing = showing;
            }
        }
        (self.shown, self.owners) = (shown, owners);

        let (Rect { min, max }, kept) = (window, kept?.1);
        let strips = [
            Rect { min, max: Point::new(kept.min.x - 1, max.y) },
            Rect { min, max: Point::new(max.x, kept.min.y - 1) },
            Rect { min: Point::new(kept.max.x + 1, min.y), max },
            Rect { min: Point::new(min.x, kept.max.y + 1), max },
        ];
        let is_all_new = |strip: &Rect| {
            area(*strip) + area(kept) == area(window) && 4 * area(*strip) < area(window)
        };
        strips.into_iter().filter_map(|strip| strip.intersect(window)).find(is_all_new)
    }

    /// A new strip with those just before it, if there are enough of them, and its rank.
    fn joined(&self, strip: Rect, window: Rect) -> (Rect, u8) {
        let (mut joined, mut rank) = (strip, 0);
        loop {
            let alike = self.all().filter(|sheet| sheet.rank == Some(rank) && sheet.showing > 0);
            let parts: Vec<Rect> = alike.filter_map(|sheet| sheet.area.intersect(window)).collect();
            let all = parts.iter().copied().fold(joined, Rect::union);
            let are_side_by_side =
                area(all) <= area(joined) + parts.iter().copied().map(area).sum::<usize>();
            if parts.len() + 1 < STRIPS_JOINED || !are_side_by_side || 3 * area(all) > area(window)
            {
                return (joined, rank);
            }
            (joined, rank) = (all, rank + 1);
        }
    }

    /// The rows of a rectangle: what is wanted, and what is shown.
    fn rows<'a>(
        &'a self,
        surface: &'a Surface,
        rect: Rect,
    ) -> impl Iterator<Item = (i32, &'a [u32], &'a [u32])> {
        let window = surface.bounds().moved(surface.origin);
        (rect.min.y..=rect.max.y).map(move |y| {
            (y, &surface.pixels[places(window, rect, y)], &self.shown[places(window, rect, y)])
        })
    }

    /// The box around the pixels of a block that are wrong, and their number.
    fn damage(&self, surface: &Surface, block: Rect) -> Option<(Rect, usize)> {
        let of_row = |(y, wanted, shown): (i32, &[u32], &[u32])| {
            let wrong = || wanted.iter().zip(shown).map(|(wanted, shown)| wanted != shown);
            let (left, right) = (wrong().position(|is| is)?, wrong().rposition(|is| is)?);
            let [left, right] = [left, right].map(|x| Point::new(block.min.x + x as i32, y));
            Some((Rect::spanning(left, right), wrong().filter(|&is| is).count()))
        };
        let rows = self.rows(surface, block).filter(|(_, wanted, shown)| wanted != shown);
        rows.filter_map(of_row).reduce(|a, b| (a.0.union(b.0), a.1 + b.1))
    }

    fn is_one_color(&self, surface: &Surface, rect: Rect) -> bool {
        let pixels =
            self.rows(surface, rect).flat_map(|(_, wanted, shown)| wanted.iter().zip(shown));
        let mut wrong = pixels.filter(|(wanted, shown)| wanted != shown).map(|(wanted, _)| wanted);
        wrong.next().is_some_and(|first| wrong.all(|color| color == first))
    }

    /// Puts a rectangle on top: all of it, or as an overlay, only its pixels that are wrong.
    fn send(
        &mut self,
        surface: &Surface,
        rect: Rect,
        is_overlay: bool,
        rank: Option<u8>,
        link: &mut Link,
    ) {
        let window = surface.bounds().moved(surface.origin);
        let place = self.sheets.iter().position(Option::is_none).unwrap_or(self.sheets.len());
        let (mut pixels, mut taken) = (Vec::with_capacity(area(rect)), [0; 256]);
        for y in rect.min.y..=rect.max.y {
            let row = places(window, rect, y);
            let (wanted, shown) = (&surface.pixels[row.clone()], &mut self.shown[row.clone()]);
            let start = pixels.len();
            let sent = |(&wanted, &shown): (&u32, &u32)| {
                if is_overlay && wanted == shown { TRANSPARENT } else { wanted }
            };
            pixels.extend(wanted.iter().zip(&*shown).map(sent));
            shown.copy_from_slice(wanted);
            for (owner, _) in self.owners[row]
                .iter_mut()
                .zip(&pixels[start..])
                .filter(|(_, pixel)| **pixel != TRANSPARENT)
            {
                taken[usize::from(std::mem::replace(owner, place as u8))] += 1;
            }
        }
        for (sheet, taken) in self.sheets.iter_mut().zip(taken) {
            if let Some(sheet) = sheet {
                sheet.showing -= taken;
            }
        }
        self.last_z += 1;
        let image = Image::send(&pixels, width(rect), self.last_z, link.ids, link.out);
        self.sheets.resize_with(self.sheets.len().max(place + 1), || None);
        self.sheets[place] = Some(Sheet { area: rect, image, showing: taken.iter().sum(), rank });
    }
}
