//! An action's error, kept inside ours.

use core::error::Error;

use crate::stop::ActionError;

/// It is not compared, since the message holds its text.
#[derive(Default)]
pub(super) struct Cause(Option<Held>);

#[cfg(target_has_atomic = "ptr")]
type Held = alloc::sync::Arc<dyn Error + Send + Sync>;
/// An `Rc` would keep the error from being `Send`, and so from being passed on by an action.
#[cfg(not(target_has_atomic = "ptr"))]
type Held = ActionError;

impl Cause {
    pub fn new(error: ActionError) -> Cause {
        Cause(Some(Held::from(error)))
    }

    pub fn get(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.0.as_deref()?)
    }
}

impl Clone for Cause {
    #[cfg(target_has_atomic = "ptr")]
    fn clone(&self) -> Cause {
        Cause(self.0.clone())
    }

    /// What cannot be shared is copied as its text.
    #[cfg(not(target_has_atomic = "ptr"))]
    fn clone(&self) -> Cause {
        Cause(self.0.as_ref().map(|error| alloc::format!("{error}").into()))
    }
}

impl PartialEq for Cause {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Cause {}
