//! Cargo's version requirements.

use sd_grammar::collections::CollectVec;

/// Whether `version` meets a requirement such as `0.1`, `=0.1.0` or `>=0.1, <0.3`.
pub fn meets(version: &str, requirement: &str) -> bool {
    let version = numbers(version);
    requirement.split(',').all(|comparison| {
        let comparison = comparison.trim();
        let bound = comparison.trim_start_matches(['^', '~', '=', '<', '>']);
        let operator = &comparison[..comparison.len() - bound.len()];
        let bound = numbers(bound.trim());
        let order = version.iter().take(bound.len()).cmp(&bound);
        let starts_alike = |count| version.iter().zip(&bound).take(count).all(|(a, b)| a == b);
        match operator {
            "=" => order.is_eq(),
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            ">=" => order.is_ge(),
            "~" => order.is_ge() && starts_alike(2),
            _ => {
                let zeros = bound.iter().take_while(|&&number| number == 0).count();
                order.is_ge() && starts_alike(zeros + 1)
            }
        }
    })
}

/// Up to the first `*` or `-`.
fn numbers(version: &str) -> Vec<u64> {
    version.split(['.', '-', '+']).take(3).map_while(|part| part.parse().ok()).collect_vec()
}

#[test]
fn requirements_mean_what_they_do_to_cargo() {
    for met in ["*", "0", "0.2", "0.2.*", "^0.2.1", "~0.2.3", "= 0.2.3", ">=0.1, <0.3", "<=0.2"] {
        assert!(meets("0.2.3", met), "{met}");
    }
    for unmet in ["1", "0.1", "0.0.3", "0.2.4", "~0.1", "=0.2.2", ">0.2", ">=0.1, <0.2"] {
        assert!(!meets("0.2.3", unmet), "{unmet}");
    }
}
