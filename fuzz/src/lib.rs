//! What must hold of a generated parser, whatever the text.

use sd_runtime::{Error, ErrorKind};

/// Runs the rule's entry points on the text, and compares them.
#[macro_export]
macro_rules! check {
    ($rule:path, $text:expr) => {{
        use $rule as Rule;
        let (parsed, (tree, errors)) = (Rule::parse($text), Rule::parse_recovering($text));
        assert_eq!(Rule::recognize($text).err().as_ref(), parsed.as_ref().err());
        match &parsed {
            Ok(parsed) => assert!(tree.as_ref() == Some(parsed) && errors.is_empty()),
            Err(error) => $crate::check_errors($text, error, &errors, tree.is_some()),
        }
        match Rule::parser().parse_prefix($text) {
            Ok((value, length)) => {
                assert!(length <= $text.len() && parsed.iter().all(|it| *it == value))
            }
            Err(error) => assert_eq!(Some(error), parsed.clone().err()),
        }
        let can_go_on = parsed.as_ref().err().is_none_or(|error| error.is_incomplete());
        assert_eq!(Rule::parser().completions($text, $text.len()).is_ok(), can_go_on);
    }};
}

/// `first` is what `parse` said, and `errors` what `parse_recovering` did.
pub fn check_errors(text: &str, first: &Error, errors: &[Error], has_tree: bool) {
    assert!(errors[0].to_string().starts_with(&first.to_string()), "{first}: {errors:?}");
    assert!(has_tree || errors.iter().any(|it| it.kind() == ErrorKind::Limit), "{errors:?}");
    for error in errors {
        assert!(text.get(error.span().range()).is_some());
        assert!(!error.render(text).contains(|it: char| it.is_control() && it != '\n'));
        assert!(!error.to_string().contains('\n'));
    }
}
