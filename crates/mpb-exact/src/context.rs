//! What each part of a thread's work may look at.

use crate::first_entry::Crew;
use crate::incumbent::Incumbent;
use crate::model::Model;
use crate::monitor::Monitor;
use mpb_core::Control;

#[derive(Clone, Copy)]
pub(crate) struct Context<'s> {
    pub(crate) model: &'s Model<'s>,
    pub(crate) control: &'s Control,
    pub(crate) incumbent: &'s Incumbent<'s>,
    pub(crate) monitor: &'s Monitor,
    pub(crate) crew: &'s Crew,
}
