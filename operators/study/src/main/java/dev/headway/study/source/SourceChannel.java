package dev.headway.study.source;

import org.jspecify.annotations.Nullable;

/**
 * A channel as its file or device describes it.
 *
 * @param unit {@code uV} for every voltage; empty where none is known
 * @param modality what the source's own metadata says that it measures, if anything
 * @param trigger whether the source itself turns this channel's codes into markers, as for BioSemi's Status
 */
public record SourceChannel(
        String label, String unit, @Nullable Modality modality, boolean trigger) {

    public SourceChannel(String label, String unit, @Nullable Modality modality) {
        this(label, unit, modality, false);
    }

    public SourceChannel(String label, String unit) {
        this(label, unit, null, false);
    }
}
