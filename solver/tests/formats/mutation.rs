//! Damaged files are read or refused, and never cause a panic.

#[path = "../common/readers.rs"]
mod readers;

use etalu::io::Report;
use etalu::{Options, Solver};

use self::readers::{try_basis, try_model, try_solution};
use crate::files::{COMPRESSIONS, LP_MODEL, MODEL, basis_text, packed, sample_basis, utf16};

const ROUNDS: usize = 4000;

const PIECES: &str = " |\n|\r|\t|$| $ |*|-|e999|nan|'MARKER'|RHS|OBJNAME\n|ENDATA\n|é|\0\
                      |+|:|<=|=|[|]|(|\\|inf| free|\nst\n|\nbin\n|\nend\n|1e30";

fn mutated(original: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let pieces: Vec<_> = PIECES.split('|').collect();
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        let place = random.usize(..bytes.len());
        let span = place..bytes.len().min(place + random.usize(..12));
        match random.u8(..4) {
            0 => bytes[place] = random.u8(..),
            1 => drop(bytes.drain(span)),
            2 => bytes[span].fill(b' '),
            _ => drop(bytes.splice(place..place, pieces[random.usize(..pieces.len())].bytes())),
        }
    }
    bytes
}

/// Both outcomes must be common, or the mutations test little.
fn assert_mixed_outcomes(originals: &[Vec<u8>], is_read: impl Fn(&[u8]) -> bool) {
    let mut random = fastrand::Rng::with_seed(1);
    let rounds = originals.iter().cycle().take(ROUNDS);
    let count = rounds.filter(|original| is_read(&mutated(original, &mut random))).count();
    assert!((ROUNDS / 50..ROUNDS / 2).contains(&count), "{count}");
}

#[test]
fn mutated_models() {
    for model in [MODEL, LP_MODEL, include_str!("../dialects/gurobi-digit-name-bounds.lp")] {
        let mut originals = vec![model.as_bytes().to_vec(); 8];
        originals.push(utf16(model, u16::to_be_bytes));
        originals.extend(COMPRESSIONS.iter().map(|&compression| packed(compression, model)));
        assert_mixed_outcomes(&originals, try_model);
    }
}

#[test]
fn mutated_files_of_other_solvers() {
    let model = crate::read(include_str!("../exchange/ranged.mps")).model;
    let solutions = [
        &include_bytes!("../exchange/cplex-xml.sol")[..],
        include_bytes!("../exchange/highs-sparse.sol"),
        include_bytes!("../exchange/ranged-clp-from-lp.sol"),
        include_bytes!("../exchange/ranged-gurobi.sol"),
    ];
    assert_mixed_outcomes(&solutions.map(Vec::from), |bytes| try_solution(bytes, &model));
    let basis = include_bytes!("../exchange/ranged-gurobi.bas");
    assert_mixed_outcomes(&[basis.into()], |bytes| try_basis(bytes, &model));
}

#[test]
fn mutated_bases() {
    let model = crate::read(MODEL).model;
    assert_mixed_outcomes(&[basis_text(&model, &sample_basis()).into()], |bytes| try_basis(bytes, &model));
}

#[test]
fn mutated_solutions() {
    let model = crate::read(MODEL).model;
    let solution = Solver::new(model.clone(), Options::default()).solve();
    let (report, mut json, mut plain) = (Report::new(&model, &solution), Vec::new(), Vec::new());
    report.write_solution(&mut json).and_then(|()| report.write_sol(&mut plain)).unwrap();
    // The times differ from run to run.
    let mut file: serde_json::Value = serde_json::from_slice(&json).unwrap();
    file["seconds"].take();
    assert_mixed_outcomes(&[file.to_string().into(), plain], |bytes| try_solution(bytes, &model));
}
