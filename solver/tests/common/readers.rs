//! What must hold for any bytes at all. The fuzzer and the seeded mutation test share it.

use etalu::io::{ModelFormat, read_basis_from, read_model_from, read_solution_from, write_model};
use etalu::{Model, Options};

/// Says whether `bytes` are a model. If so, it must survive being written in both formats.
pub fn try_model(bytes: &[u8]) -> bool {
    let model = match read_model_from(bytes, "bytes") {
        Ok(read) => read.model,
        Err(error) => {
            assert!(error.to_string().len() < 3000);
            return false;
        }
    };
    for format in [ModelFormat::Lp, ModelFormat::Mps] {
        let mut text = Vec::new();
        let Ok(warnings) = write_model(&model, format, &mut text) else {
            assert_eq!(format, ModelFormat::Mps);
            continue;
        };
        let again = read_model_from(&text[..], "written").unwrap().model;
        if !warnings.iter().any(|warning| warning.to_string().contains("is rounded")) {
            assert_eq!(again.program(), model.program());
        }
    }
    true
}

/// Says whether `bytes` are a basis of `model`.
pub fn try_basis(bytes: &[u8], model: &Model) -> bool {
    let basis = read_basis_from(bytes, "bytes", model);
    basis.inspect(|basis| assert_eq!(basis.columns().len(), model.column_count())).is_ok()
}

/// Says whether `bytes` are a solution file for `model`, which can then be checked.
pub fn try_solution(bytes: &[u8], model: &Model) -> bool {
    let claimed = read_solution_from(bytes, "bytes", model);
    claimed.map(|claimed| model.verify(&claimed.certificate, &Options::default()).unwrap()).is_ok()
}
