//! Cuts lines and areas to the ranges of the axes.

pub type PlotVertex = [f64; 2];
/// The rectangle to clip to, as the range of x and the range of y.
pub type Window = [[f64; 2]; 2];

pub fn holds(window: Window, vertex: PlotVertex) -> bool {
    (0..2).all(|along| (window[along][0]..=window[along][1]).contains(&vertex[along]))
}

/// Returns the pieces of a line that lie inside the window.
pub fn line(path: &[PlotVertex], window: Window) -> Vec<Vec<PlotVertex>> {
    let path = with_crossings(&with_crossings(path, 0, window[0]), 1, window[1]);
    let pieces = path.split(|&vertex| !holds(window, vertex));
    pieces
        .filter(|piece| !piece.is_empty())
        .map(<[_]>::to_vec)
        .collect()
}

/// Returns the part of a polygon that lies inside the window. What lay outside
/// is pressed flat against the border, where it has no area.
pub fn area(mut outline: Vec<PlotVertex>, window: Window) -> Vec<PlotVertex> {
    outline.extend(outline.first().copied());
    for (along, [low, high]) in window.into_iter().enumerate() {
        outline = with_crossings(&outline, along, [low, high]);
        for vertex in &mut outline {
            vertex[along] = vertex[along].max(low).min(high);
        }
    }
    outline
}

/// Returns `path` with a vertex added wherever its coordinate `along` (0 for x,
/// 1 for y) passes an end of the range.
fn with_crossings(path: &[PlotVertex], along: usize, [low, high]: [f64; 2]) -> Vec<PlotVertex> {
    let mut crossed: Vec<PlotVertex> = path.first().copied().into_iter().collect();
    for &[from, to] in path.array_windows() {
        let (start, end) = (from[along], to[along]);
        for level in if start < end {
            [low, high]
        } else {
            [high, low]
        } {
            if start.min(end) < level && level < start.max(end) {
                let (share, other) = ((level - start) / (end - start), 1 - along);
                let mut crossing = [level; 2];
                crossing[other] = from[other] + share * (to[other] - from[other]);
                crossed.push(crossing);
            }
        }
        crossed.push(to);
    }
    crossed
}
