//! A LaTeX document that needs only the standard packages.

use super::{Block, Document, Line, Span, Table};
use crate::textbook::number::{Amount, Fraction, is_negative, size_of};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\renewcommand{\arraystretch}{1.3}
% Shrinks a table that is wider than the page.
\newcommand{\fit}[1]{\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}
\begin{document}
";

pub fn render(document: &Document) -> String {
    let mut text = format!("{PREAMBLE}\\section*{{{}}}\n", inline(&document.title));
    for section in &document.sections {
        text += &format!("\n\\subsection*{{{}}}\n", section.title);
        for block in &section.blocks {
            text += "\n";
            text += &match block {
                Block::Paragraph(line) => inline(line) + "\n",
                Block::Table(table) => tabular(table),
            };
        }
    }
    text + "\n\\end{document}\n"
}

fn inline(line: &Line) -> String {
    let span = |span: &Span| match span {
        Span::Prose(prose) => {
            let signs =
                [("<=", r"$\le$"), (">=", r"$\ge$"), ("- ", "$-$ "), ("+ ", "$+$ "), ("...", r"$\cdots$")];
            signs
                .into_iter()
                .fold(prose.replace("--", "-{}-"), |prose, (plain, set)| prose.replace(plain, set))
        }
        Span::Name(name) => format!("\\texttt{{{}}}", name.chars().map(symbol).collect::<String>()),
        Span::Number(amount) => format!("${}$", amount_in_math(amount)),
        Span::Indexed(letter, index) => format!("${letter}_{{{index}}}$"),
        Span::Inverse => "$B^{-1}$".to_owned(),
    };
    line.0.iter().map(span).collect()
}

/// The typewriter font has every ASCII character at its own code.
fn symbol(character: char) -> String {
    if character.is_ascii_punctuation() {
        format!("\\symbol{{{}}}", character as u32)
    } else {
        character.into()
    }
}

fn amount_in_math(Amount { big, plain }: &Amount) -> String {
    let sign = |number: &Fraction, plus| if is_negative(number) { "-" } else { plus };
    let size = |number: &Fraction| match size_of(number) {
        size if size.is_int() => size.to_string(),
        size => format!("\\frac{{{}}}{{{}}}", size.numerator(), size.denominator()),
    };
    if big.is_zero() {
        return format!("{}{}", sign(plain, ""), size(plain));
    }
    let multiple = if size_of(big).is_one() { String::new() } else { size(big) };
    let rest = if plain.is_zero() { String::new() } else { format!("{}{}", sign(plain, "+"), size(plain)) };
    format!("{}{multiple}M{rest}", sign(big, ""))
}

fn tabular(table: &Table) -> String {
    let gap = if table.heading.is_empty() { "@{\\ }" } else { "" };
    let columns = format!("{gap}r").repeat(table.width().saturating_sub(1));
    let mut text = format!("\\fit{{\\begin{{tabular}}{{l{columns}}}\n");
    if !table.heading.is_empty() {
        text +=
            &format!("{} \\\\ \\hline\n", table.heading.iter().map(inline).collect::<Vec<_>>().join(" & "));
    }
    let cell =
        |line: &Line, is_marked| if is_marked { format!("\\fbox{{{}}}", inline(line)) } else { inline(line) };
    for (row, cells) in table.cells(cell).into_iter().enumerate() {
        text += &format!(
            "{}{} \\\\\n",
            if table.has_rule_above(row) { "\\hline\n" } else { "" },
            cells.join(" & ")
        );
    }
    text + "\\end{tabular}}\n"
}
