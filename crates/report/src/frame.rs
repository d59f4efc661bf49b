//! Everything around the data: axes, title, colour bar and legend, laid out from measured text.

use crate::colour::{INK, RULE};
use crate::figure::Figure;
use crate::legend::{ColourBar, Entry, legend};
use crate::polyline::Point;
use crate::scale::View;
use crate::svg::{Anchor, Canvas, Path, Pen};
use crate::text::{width, wrap};
use crate::ticks::{Direction, TICK_FONT, Tick, ticks};

const TITLE_FONT: f64 = 15.0;
const LABEL_FONT: f64 = 13.5;
const NOTE_FONT: f64 = 10.5;
const LEADING: f64 = 1.3;
const MARGIN: f64 = 10.0;
const BAR_THICKNESS: f64 = 13.0;
/// A plot that is lower than this has its colour bar underneath.
const SHORTEST_BAR: f64 = 150.0;
/// Text may be this wide even over a narrow plot.
const LEAST_TEXT_ROOM: f64 = 300.0;
const AXIS_PEN: Pen = Pen::new(INK, 0.8);

pub(crate) struct Frame<'a> {
    pub title: &'a str,
    pub view: View,
    pub labels: [&'a str; 2],
    pub bar: Option<ColourBar<'a>>,
    pub legend: Vec<Entry>,
    /// Small print under the plot.
    pub note: &'a str,
}

impl<'a> Frame<'a> {
    pub fn new(title: &'a str, view: View, labels: [&'a str; 2]) -> Self {
        Self { title, view, labels, bar: None, legend: Vec::new(), note: "" }
    }

    fn ticks(&self) -> [Vec<Tick>; 2] {
        let View { x, y, size } = self.view;
        [ticks(x, size[0], Direction::Across), ticks(y, size[1], Direction::Up)]
    }

    /// Faint lines across the plot at the labelled ticks.
    pub fn rules(&self) -> Canvas {
        let ([w, h], [across, up]) = (self.view.size, self.ticks());
        let (mut canvas, mut path) = (Canvas::default(), Path::default());
        let labelled = |ticks: Vec<Tick>| ticks.into_iter().filter(|t| !t.label.is_empty()).map(|t| t.at);
        labelled(across).for_each(|at| path.line(&[[at * w, 0.0], [at * w, h]]));
        labelled(up).for_each(|at| path.line(&[[0.0, h - at * h], [w, h - at * h]]));
        canvas.stroke(&path, Pen::new(RULE, 0.7));
        canvas
    }

    /// Frames data that are cut off at the axes.
    pub fn around_clipped(&self, data: &Canvas) -> Figure {
        let mut canvas = Canvas::default();
        canvas.clipped(self.view.size, data);
        self.around(canvas)
    }

    pub fn around(&self, data: Canvas) -> Figure {
        let ([w, h], [across, up]) = (self.view.size, self.ticks());
        let mut sheet = Sheet { canvas: data, low: [0.0, -0.5 * TICK_FONT], high: [w, h] };
        sheet.canvas.stroke(&Path::rectangle([0.0; 2], [w, h]), AXIS_PEN);
        sheet.upright_axis(0.0, h, -1.0, &up, self.labels[1]);
        sheet.level_axis([0.0, h], w, &across, self.labels[0]);
        if let Some(bar) = &self.bar {
            sheet.colour_bar(bar, [w, h]);
        }
        let (middle, room) = match w >= LEAST_TEXT_ROOM {
            true => (0.5 * w, w + 40.0),
            false => {
                (0.5 * (sheet.low[0] + sheet.high[0]), (sheet.high[0] - sheet.low[0]).max(LEAST_TEXT_ROOM))
            }
        };
        if !self.legend.is_empty() {
            let (entries, size) = legend(&self.legend, room);
            sheet.place([middle - 0.5 * size[0], sheet.high[1] + 6.0], size, &entries);
        }
        sheet.paragraph([middle, sheet.high[1] + 4.0], NOTE_FONT, &wrap(self.note, NOTE_FONT, room));
        let title = wrap(self.title, TITLE_FONT, room);
        let top = sheet.low[1] - 3.0 - LEADING * TITLE_FONT * title.len() as f64;
        sheet.paragraph([middle, top], TITLE_FONT, &title);
        sheet.finish()
    }
}

/// A canvas that grows to hold whatever is put on it.
struct Sheet {
    canvas: Canvas,
    low: Point,
    high: Point,
}

impl Sheet {
    fn hold(&mut self, corner: Point, size: Point) {
        for axis in 0..2 {
            self.low[axis] = self.low[axis].min(corner[axis]);
            self.high[axis] = self.high[axis].max(corner[axis] + size[axis]);
        }
    }

    fn place(&mut self, corner: Point, size: Point, part: &Canvas) {
        self.canvas.place(corner, part);
        self.hold(corner, size);
    }

    fn text(&mut self, [x, y]: Point, size: f64, anchor: Anchor, text: &str) {
        let (long, high) = (width(text, size), LEADING * size);
        match anchor {
            Anchor::Start => self.hold([x, y - 0.5 * high], [long, high]),
            Anchor::Middle => self.hold([x - 0.5 * long, y - 0.5 * high], [long, high]),
            Anchor::End => self.hold([x - long, y - 0.5 * high], [long, high]),
            Anchor::Upright => self.hold([x - 0.5 * high, y - 0.5 * long], [high, long]),
        }
        self.canvas.text([x, y], size, anchor, text);
    }

    fn paragraph(&mut self, [middle, top]: Point, size: f64, lines: &[String]) {
        for (k, line) in lines.iter().enumerate() {
            self.text([middle, top + (k as f64 + 0.5) * LEADING * size], size, Anchor::Middle, line);
        }
    }

    /// Ticks and a label under the line that runs right from `[left, y]`.
    fn level_axis(&mut self, [left, y]: Point, length: f64, ticks: &[Tick], label: &str) {
        let mut marks = Path::default();
        for tick in ticks {
            let x = left + tick.at * length;
            marks.line(&[[x, y], [x, y + mark_length(tick)]]);
            if !tick.label.is_empty() {
                self.text([x, y + 14.0], TICK_FONT, Anchor::Middle, &tick.label);
            }
        }
        self.canvas.stroke(&marks, AXIS_PEN);
        let lines = wrap(label, LABEL_FONT, length.max(LEAST_TEXT_ROOM));
        self.paragraph([left + 0.5 * length, y + 23.0], LABEL_FONT, &lines);
    }

    /// Ticks and a label beside the line that runs down from `[x, 0]`: left for `side` −1, right for 1.
    fn upright_axis(&mut self, x: f64, length: f64, side: f64, ticks: &[Tick], label: &str) {
        let (mut marks, mut widest) = (Path::default(), 0.0f64);
        for tick in ticks {
            let y = (1.0 - tick.at) * length;
            marks.line(&[[x, y], [x + side * mark_length(tick), y]]);
            if !tick.label.is_empty() {
                let anchor = if side < 0.0 { Anchor::End } else { Anchor::Start };
                self.text([x + side * 7.5, y], TICK_FONT, anchor, &tick.label);
                widest = widest.max(width(&tick.label, TICK_FONT));
            }
        }
        self.canvas.stroke(&marks, AXIS_PEN);
        let lines = wrap(label, LABEL_FONT, length.max(SHORTEST_BAR));
        let pitch = LEADING * LABEL_FONT;
        let first = x + side * (widest + 13.0) - if side < 0.0 { pitch * lines.len() as f64 } else { 0.0 };
        // A lone symbol reads better unturned.
        let anchor = if width(label, LABEL_FONT) <= pitch { Anchor::Middle } else { Anchor::Upright };
        for (k, line) in lines.iter().enumerate() {
            self.text([first + (k as f64 + 0.5) * pitch, 0.5 * length], LABEL_FONT, anchor, line);
        }
    }

    fn colour_bar(&mut self, bar: &ColourBar, [w, h]: Point) {
        if h >= SHORTEST_BAR {
            let (size, left) = ([BAR_THICKNESS, h], (w + 16.0).round());
            let (bands, ticks) = bar.draw(size, Direction::Up);
            // The last label of the x axis may reach under the bar.
            let left = left.max(self.high[0].round() - BAR_THICKNESS);
            self.place([left, 0.0], size, &bands);
            self.upright_axis(left + BAR_THICKNESS, h, 1.0, &ticks, bar.label);
        } else {
            let size = [400.0, BAR_THICKNESS];
            let (bands, ticks) = bar.draw(size, Direction::Across);
            let [left, top] = [0.5 * (w - size[0]), self.high[1] + 8.0].map(f64::round);
            self.place([left, top], size, &bands);
            self.level_axis([left, top + BAR_THICKNESS], size[0], &ticks, bar.label);
        }
    }

    fn finish(self) -> Figure {
        let origin = self.low.map(|low| (MARGIN - low).ceil());
        let mut whole = Canvas::default();
        whole.place(origin, &self.canvas);
        Figure::new(origin[0] + self.high[0] + MARGIN, origin[1] + self.high[1] + MARGIN, origin, &whole.body)
    }
}

fn mark_length(tick: &Tick) -> f64 {
    if tick.label.is_empty() { 2.5 } else { 4.5 }
}
