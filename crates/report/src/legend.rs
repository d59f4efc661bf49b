//! Legends and colour bars.

use crate::colour::{Colour, INK, Palette, WHITE};
use crate::polyline::Point;
use crate::scale::{Scale, extent, indistinct, shows};
use crate::svg::{Anchor, Canvas, Path, Pen};
use crate::text::{width, wrap};
use crate::ticks::{Direction, TICK_FONT, Tick, number, ticks};

/// The length of a legend's sample, which is drawn from the origin to the right.
pub(crate) const SAMPLE: f64 = 26.0;
const ROW: f64 = 18.0;

pub(crate) struct Entry {
    pub name: String,
    pub sample: Canvas,
}

/// The entries on one row if they fit in `room`, otherwise in columns; and the size that they take.
pub(crate) fn legend(entries: &[Entry], room: f64) -> (Canvas, Point) {
    const INDENT: f64 = SAMPLE + 7.0;
    const GAP: f64 = 18.0;
    let names: Vec<_> = entries.iter().map(|entry| wrap(&entry.name, TICK_FONT, room - INDENT)).collect();
    let span =
        |lines: &Vec<String>| INDENT + GAP + lines.iter().map(|l| width(l, TICK_FONT)).fold(0.0, f64::max);
    let mut spans: Vec<f64> = names.iter().map(span).collect();
    if spans.iter().sum::<f64>() > room + GAP {
        spans = vec![spans.iter().copied().fold(0.0, f64::max); spans.len()];
    }
    let (mut canvas, mut size, [mut left, mut top]) = (Canvas::default(), [0.0f64; 2], [0.0; 2]);
    for ((entry, lines), span) in entries.iter().zip(&names).zip(spans) {
        if left > 0.0 && left + span > room + GAP {
            (left, top) = (0.0, size[1]);
        }
        canvas.place([left, top + 0.5 * ROW], &entry.sample);
        for (k, line) in lines.iter().enumerate() {
            canvas.text([left + INDENT, top + (k as f64 + 0.5) * ROW], TICK_FONT, Anchor::Start, line);
        }
        left += span;
        size = [size[0].max(left - GAP), size[1].max(top + ROW * lines.len() as f64)];
    }
    (canvas, size)
}

/// How values spread along a colour bar.
#[derive(Clone, Copy)]
pub(crate) enum Spread {
    Empty,
    Constant(f64),
    Even(Scale),
    /// Each sign that occurs has its own scale of magnitudes and an equal share of the bar.
    Signed {
        negative: Option<Scale>,
        positive: Option<Scale>,
    },
}

const SHADES: usize = 64;
/// How far from white the palest shade of either sign is, as a share of the palette.
const SIGN_GAP: f64 = 0.13;
/// Values next to a change of sign are arbitrarily small, and would otherwise take most of a log scale.
const SIGNED_LOG_DEPTH: f64 = 1e-8;

impl Spread {
    pub fn of(values: impl IntoIterator<Item = f64>, log: bool) -> Self {
        match extent(values.into_iter().filter(|&v| shows(log, v))) {
            None => Self::Empty,
            Some((low, high)) if indistinct(low, high) => Self::Constant(low),
            Some((low, high)) => Self::Even(Scale::new(low, high, log)),
        }
    }

    pub fn signed(values: impl Iterator<Item = f64> + Clone, log: bool) -> Self {
        let side = |sign: f64| {
            let (low, high) = extent(values.clone().map(|v| v * sign).filter(|&v| v > 0.0))?;
            Some(match log {
                true => Scale::new(low.max(high * SIGNED_LOG_DEPTH), high, true),
                false => Scale::new(0.0, high.max(1e-299), false),
            })
        };
        match (side(-1.0), side(1.0)) {
            (None, None) => Self::of(values, false),
            (negative, positive) => Self::Signed { negative, positive },
        }
    }

    fn ticks(self, length: f64, direction: Direction) -> Vec<Tick> {
        match self {
            Self::Empty => Vec::new(),
            Self::Constant(value) => vec![Tick { at: 0.5, label: number(value) }],
            Self::Even(scale) => ticks(scale, length, direction),
            Self::Signed { negative, positive } => {
                let share = if negative.is_some() && positive.is_some() { 0.5 } else { 1.0 };
                let zero = if negative.is_some() { share } else { 0.0 };
                let mut all = vec![Tick { at: zero, label: "0".to_owned() }];
                for (scale, sign, prefix) in [(negative, -1.0, "−"), (positive, 1.0, "")] {
                    let side = scale.map(|scale| ticks(scale, share * length, direction)).unwrap_or_default();
                    let clear = side.iter().filter(|t| !t.label.is_empty() && t.at * share * length > 13.0);
                    all.extend(clear.map(|t| Tick {
                        at: zero + sign * share * t.at,
                        label: format!("{prefix}{}", t.label),
                    }));
                }
                all
            }
        }
    }
}

/// Bands of colour of equal length, from the lowest value to the highest.
pub(crate) struct ColourBar<'a> {
    pub label: &'a str,
    pub bands: Vec<Colour>,
    pub spread: Spread,
}

impl<'a> ColourBar<'a> {
    pub fn smooth(label: &'a str, spread: Spread, palette: Palette) -> Self {
        let shades = |count: usize, from: f64, to: f64| {
            (0..count).map(move |k| palette.at(from + (to - from) * k as f64 / (count - 1) as f64))
        };
        let bands = match spread {
            Spread::Empty => vec![WHITE],
            Spread::Constant(_) => vec![palette.at(0.5)],
            Spread::Even(_) => shades(SHADES, 0.0, 1.0).collect(),
            Spread::Signed { negative, positive } => {
                let below = negative.map(|_| shades(SHADES / 2, 0.0, 0.5 - SIGN_GAP));
                let above = positive.map(|_| shades(SHADES / 2, 0.5 + SIGN_GAP, 1.0));
                below.into_iter().chain(above).flatten().collect()
            }
        };
        Self { label, bands, spread }
    }

    /// The colour of a value on a [`smooth`](Self::smooth) bar, if it has one.
    pub fn colour(&self, value: f64) -> Option<Colour> {
        let band = |scale: Scale, value: f64, count: usize| {
            shows(scale.log, value).then(|| ((scale.fraction(value) * count as f64) as usize).min(count - 1))
        };
        let half = SHADES / 2;
        let index = match self.spread {
            Spread::Empty => None,
            Spread::Constant(only) => (value.is_finite() && indistinct(only, value)).then_some(0),
            Spread::Even(scale) => band(scale, value, SHADES),
            Spread::Signed { .. } if value == 0.0 => return Some(Palette::Diverging.at(0.5)),
            Spread::Signed { negative, .. } if value < 0.0 => Some(half - 1 - band(negative?, -value, half)?),
            Spread::Signed { positive, .. } => Some(band(positive?, value, half)? + self.bands.len() - half),
        };
        self.bands.get(index?).copied()
    }

    /// The bands between the origin and `size`, and their ticks.
    pub fn draw(&self, size: Point, direction: Direction) -> (Canvas, Vec<Tick>) {
        let mut canvas = Canvas::default();
        for (k, &colour) in self.bands.iter().enumerate() {
            let start = k as f64 / self.bands.len() as f64;
            let rest = match direction {
                Direction::Across => Path::rectangle([start * size[0], 0.0], size),
                Direction::Up => Path::rectangle([0.0; 2], [size[0], (1.0 - start) * size[1]]),
            };
            canvas.tile(&rest, colour);
        }
        canvas.stroke(&Path::rectangle([0.0; 2], size), Pen::new(INK, 0.8));
        (canvas, self.spread.ticks(size[usize::from(direction == Direction::Up)], direction))
    }
}
