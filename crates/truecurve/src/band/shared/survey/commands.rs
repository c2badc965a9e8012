//! What each kind of command does to the sums of a survey.

use super::{Found, Survey};
use crate::band::bins::Action;
use crate::band::command::{Command, Evenness, UNTRACED};
use crate::band::shared::roster::{Owner, Roster, Run};
use crate::band::shared::slopes::{self, SteepColumn};
use crate::band::shared::view::Band;
use crate::blend::Merge;
use crate::blend::coverage::{Alphas, Coverage};
use crate::simd::{Bits, Column};
use fearless_simd::prelude::*;

/// An edge that gets less light than this is blended. Its seam is under a tenth of a level.
const FAINT: f32 = 1. / 1024.;

/// What is left of the light behind an opaque shape.
const UNLIT: f32 = 1e-11;

/// What a command's edges need, once it has been seen what kind it is.
struct Edges {
    owner: Owner,
    /// What the pixels that it covers whole let through, unless they have been dimmed already.
    transmittance: f32,
}

impl Survey {
    #[inline(always)]
    pub(super) fn add_commands<S: Simd>(
        &mut self,
        simd: S,
        band: &mut Band<'_>,
        tile: usize,
        roster: &mut Roster,
    ) {
        self.sums.start(tile, self.suspects.columns, if band.sums_translucency { FAINT } else { UNLIT });
        self.slopes.clear();
        self.found = Found::default();
        let mut steep_count = 0;
        // The commands before this one have dimmed their pixels.
        let mut first_undimmed = 0;
        for number in 0..band.commands[tile].len() {
            let command = band.commands[tile][number];
            let is_steep =
                command.evenness != Evenness::Even && matches!(band.action(&command), Action::Shade(_));
            steep_count += usize::from(is_steep);
            let area = self.suspected(&command);
            if area.painted() == 0 {
                continue;
            }
            let action = band.action(&command);
            let owner = Owner { command: number as u32, alpha: 1., has_one_alpha: false, strength: 1. };
            let mut steep = None;
            let edges = match action {
                Action::Fill(color) => {
                    if number >= first_undimmed {
                        first_undimmed = self.dim_by_like_fills(simd, band, tile, number, color);
                    }
                    let edges = Edges::of_paint(owner, color[3], true, band);
                    if number < first_undimmed { Edges { transmittance: 1., ..edges } } else { edges }
                }
                Action::Shade(shade) => {
                    self.found.shaded |= area.painted();
                    steep = is_steep.then(|| steep_count - 1);
                    Edges::of_paint(owner, shade.least_alpha, shade.has_one_alpha, band)
                }
                Action::EndClip(_) => {
                    // A clip does nothing where it is full, and is in a group with nothing else.
                    self.sums.enter(area.partial, u32::MAX - owner.command);
                    Edges { owner, transmittance: 1. }
                }
                _ => {
                    self.cross_group_border(simd, action, &area, owner.command, band);
                    continue;
                }
            };

            // A steep paint needs the light as it is before its own dimming.
            let dims_later = steep.is_some() || command.trace == UNTRACED;
            let at_once = Edges { transmittance: if dims_later { 1. } else { edges.transmittance }, ..edges };
            self.add_edges(simd, band, tile, &at_once, roster);
            let alphas = &band.alphas.columns;
            if let Action::EndClip(_) = action {
                self.sums.clip(simd, &area, owner.command + 1, alphas);
            } else if let Some(paint) = steep {
                self.add_steep_paint(simd, paint, &area, edges.owner.strength, alphas);
            }
            if edges.transmittance < 1. {
                let undimmed = Coverage { partial: if dims_later { area.partial } else { 0 }, ..area };
                self.sums.dim(simd, &undimmed, edges.transmittance, alphas);
            }
        }
    }

    /// A command's coverage, in the suspect columns alone.
    #[inline(always)]
    fn suspected(&self, command: &Command) -> Coverage {
        let Coverage { full, partial, .. } = command.coverage;
        let columns = self.suspects.columns;
        Coverage { full: full & columns, partial: partial & columns, ..command.coverage }
    }

    /// Fills of one colour, one after another, come out the same in any order. So each that covers a pixel whole
    /// counts as in front of all their edges, which in a dense scatter plot leaves few that show.
    ///
    /// If several such fills start at command `first`, this dims their pixels. Returns the first command that
    /// has not dimmed its own.
    #[inline(always)]
    fn dim_by_like_fills<S: Simd>(
        &mut self,
        simd: S,
        band: &Band<'_>,
        tile: usize,
        first: usize,
        color: [f32; 4],
    ) -> usize {
        let commands = &band.commands[tile][first..];
        let is_like =
            |command: &&Command| matches!(band.action(command), Action::Fill(other) if other == color);
        let count = 1 + commands[1..].iter().take_while(is_like).count();
        if count == 1 {
            return first;
        }
        let transmittance = transmittance(color[3], band);
        for command in &commands[..count] {
            self.sums.dim(simd, &self.suspected(command), transmittance, &band.alphas.columns);
        }
        first + count
    }

    /// Going from the front, a group is entered at its end.
    #[inline(always)]
    fn cross_group_border<S: Simd>(
        &mut self,
        simd: S,
        action: Action,
        area: &Coverage,
        command: u32,
        band: &Band<'_>,
    ) {
        match action {
            Action::EndLayer(merge) => {
                self.sums.enter(area.full, command + 1);
                self.found.not_affine |= if merge.is_affine() { 0 } else { area.full };
                self.found.blended |= if merge.is_source_over() { 0 } else { area.full };
                if let (Merge::Blend(_, opacity), true) = (merge, band.sums_translucency) {
                    self.sums.dim(simd, area, opacity, &band.alphas.columns);
                }
            }
            Action::BeginLayer => self.sums.leave(area.full),
            _ => self.sums.leave(area.partial),
        }
    }

    #[inline(always)]
    fn add_edges<S: Simd>(
        &mut self,
        simd: S,
        band: &mut Band<'_>,
        tile: usize,
        edges: &Edges,
        roster: &mut Roster,
    ) {
        let command = &mut band.commands[tile][edges.owner.command as usize];
        if command.coverage.partial & self.suspects.columns == 0 || command.trace == UNTRACED {
            return;
        }
        // Along a level edge, columns are alike and share their stored coverage, corrections and all.
        band.alphas.separate(&mut command.coverage, self.suspects.changes);
        let area = self.suspected(command);
        let first = roster.used as u32;
        let rows = &self.suspects.rows;
        self.sums.add_edges(
            simd,
            edges.owner,
            &area,
            edges.transmittance,
            rows,
            &band.alphas.columns,
            roster,
        );
        roster.runs.push(Run { trace: command.trace, edged: first..roster.used as u32 });
    }

    /// `paint` is its number among the steep paints.
    #[inline(always)]
    fn add_steep_paint<S: Simd>(
        &mut self,
        simd: S,
        paint: usize,
        area: &Coverage,
        strength: f32,
        alphas: &Alphas,
    ) {
        for column in Bits(area.painted()) {
            let light = Column(self.sums.light_on(simd, area, column, alphas).to_array());
            // The sums have its own edge times its strength, but so is its change already.
            let coverage = area.at(simd, column, alphas);
            let variance = self.sums.columns[column].variance;
            let in_full = coverage.mul_add(-coverage, coverage).mul_add(1. - strength, variance.load(simd));
            let leverage = Column(slopes::leverage(in_full).to_array());
            let crowded_rows = self.sums.crowded_rows(simd, column);
            self.slopes.push(SteepColumn { light, leverage, variance, crowded_rows, column, paint });
        }
    }
}

impl Edges {
    #[inline(always)]
    fn of_paint(owner: Owner, alpha: f32, has_one_alpha: bool, band: &Band<'_>) -> Self {
        // A blend mode can magnify a faint shape.
        let strength = if band.sums_translucency && has_one_alpha { alpha } else { 1. };
        Self {
            owner: Owner { alpha, has_one_alpha, strength, ..owner },
            transmittance: transmittance(alpha, band),
        }
    }
}

/// The most that a paint lets through. A blend mode can magnify what is seen through a dense one.
#[inline(always)]
fn transmittance(alpha: f32, band: &Band<'_>) -> f32 {
    if band.sums_translucency || alpha >= 1. { 1. - alpha } else { 1. }
}
