package dev.headway.decoders.result;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * One decoder's cross-validated results for one driver.
 *
 * @param summary the decoder's object in {@code results.json}
 * @param notes what was substituted, removed or doubtful, as sentences
 */
public record Evaluation(ObjectNode summary, List<Finding> findings, List<TrialResult> trials, List<String> notes) {}
