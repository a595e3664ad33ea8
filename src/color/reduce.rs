//! Reducing the number of colours of an indexed picture, by merging palette entries.

use super::Lab;
use crate::picture::{Depth, Rgb};

/// A palette entry that may be merged with others.
pub struct Candidate {
    pub index: u8,
    pub color: Rgb,
    pub pixel_count: u32,
}

/// Palette entries that become one.
pub struct Cluster {
    /// The indices of the old entries. The lowest comes first.
    pub members: Vec<u8>,
    /// The colour of the new entry.
    pub color: Rgb,
    /// The weighted mean of the members' colours, before it is rounded to `color`.
    center: Lab,
    weight: f32,
}

impl Cluster {
    fn of_one_entry(Candidate { index, color, pixel_count }: Candidate) -> Self {
        // The square root keeps large flat areas from outweighing small, distinct details.
        let weight = (pixel_count as f32).sqrt();
        Self { members: vec![index], color, center: Lab::from(color), weight }
    }

    /// How much error merging two clusters would add, by Ward's criterion.
    fn merge_cost(&self, other: &Self) -> f32 {
        let squared_distance = self.center.squared_distance(other.center);
        squared_distance * self.weight * other.weight / (self.weight + other.weight)
    }

    /// Takes in the members of `other`, and moves to the mean colour of both, rounded to `depth`.
    fn absorb(&mut self, other: Self, depth: Depth) {
        self.weight += other.weight;
        self.members.extend(other.members);
        // Two equal colours stay exactly as they are, without being rounded.
        if self.color != other.color {
            self.center = self.center.mix(other.center, other.weight / self.weight);
            self.color = depth.snap(Rgb::from(self.center));
        }
    }
}

/// Merges the palette entries whose merging shows least, until at most `count` are left.
///
/// The entries must come in the order of their indices. One that is not merged keeps its exact
/// colour.
pub fn merge(entries: impl Iterator<Item = Candidate>, count: usize, depth: Depth) -> Vec<Cluster> {
    let mut clusters: Vec<Cluster> = entries.map(Cluster::of_one_entry).collect();
    while clusters.len() > count.max(1) {
        let (earlier, later) = cheapest_pair(&clusters);
        let absorbed = clusters.remove(later);
        clusters[earlier].absorb(absorbed, depth);
    }
    clusters
}

/// The positions of the two clusters that cost least to merge, with the lower position first.
fn cheapest_pair(clusters: &[Cluster]) -> (usize, usize) {
    let mut cheapest = (0, 1);
    let mut lowest_cost = f32::MAX;
    for (later, later_cluster) in clusters.iter().enumerate() {
        for (earlier, earlier_cluster) in clusters[..later].iter().enumerate() {
            let cost = earlier_cluster.merge_cost(later_cluster);
            if cost < lowest_cost {
                lowest_cost = cost;
                cheapest = (earlier, later);
            }
        }
    }
    cheapest
}
