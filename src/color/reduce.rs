//! Choosing fewer colours for a picture.

use super::Lab;
use crate::picture::{Depth, Rgb};

/// Palette entries that become one.
pub struct Cluster {
    /// The lowest index comes first.
    pub members: Vec<u8>,
    pub color: Rgb,
    center: Lab,
    weight: f32,
}

impl Cluster {
    /// How much error merging two clusters adds (Ward's criterion).
    fn cost(&self, other: &Self) -> f32 {
        self.center.squared_distance(other.center) * self.weight * other.weight
            / (self.weight + other.weight)
    }
}

/// Merges the entries whose merging shows least, until `count` are left. Each entry is its
/// index, its colour and its number of pixels. One that is not merged keeps its exact colour.
pub fn merge(
    entries: impl Iterator<Item = (u8, Rgb, u32)>,
    count: usize,
    depth: Depth,
) -> Vec<Cluster> {
    // The root gives small, distinct details a say against large flat areas.
    let cluster = |(index, color, pixels): (u8, Rgb, u32)| Cluster {
        members: vec![index],
        color,
        center: color.into(),
        weight: (pixels as f32).sqrt(),
    };
    let mut clusters: Vec<Cluster> = entries.map(cluster).collect();
    while clusters.len() > count.max(1) {
        let mut best = (f32::MAX, 0, 1);
        for (second, later) in clusters.iter().enumerate() {
            for (first, earlier) in clusters[..second].iter().enumerate() {
                let cost = earlier.cost(later);
                if cost < best.0 {
                    best = (cost, first, second);
                }
            }
        }
        let absorbed = clusters.remove(best.2);
        let kept = &mut clusters[best.1];
        kept.weight += absorbed.weight;
        kept.members.extend(absorbed.members);
        if kept.color != absorbed.color {
            kept.center = kept.center.mix(absorbed.center, absorbed.weight / kept.weight);
            kept.color = depth.snap(kept.center.into());
        }
    }
    clusters
}
