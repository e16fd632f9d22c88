package dev.headway.study.model;

import java.util.List;

/**
 * A decoder's recipe, fitted to one driver.
 *
 * @param id a hash of what was learned, so the same calibration gives the same id
 * @param recipeJson the decoder's resolved keys
 * @param fingerprint a hash of the channels and the front end; a session with another one refuses the model
 * @param channels the channels that it reads, to explain a refusal
 * @param sessions the calibration sessions that it came from
 * @param notes what was substituted, removed or doubtful, as sentences for the user
 */
public record Model(
        String id,
        String study,
        String driver,
        String decoder,
        String recipeJson,
        String fingerprint,
        List<String> channels,
        List<String> sessions,
        Score score,
        List<String> notes,
        boolean simulated,
        Parameters parameters) {
    public Model {
        channels = List.copyOf(channels);
        sessions = List.copyOf(sessions);
        notes = List.copyOf(notes);
    }
}
