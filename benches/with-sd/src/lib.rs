//! What sd's contenders share.

use contender::Facts;
use sd_runtime::Stats;

pub fn report(stats: Stats, facts: &mut Facts) {
    facts.work("tokens", stats.tokens() as u64);
    facts.work("fast_tokens", stats.fast_tokens() as u64);
    facts.work("descriptors", stats.descriptors() as u64);
    facts.work("forest_nodes", stats.forest_nodes() as u64);
}
