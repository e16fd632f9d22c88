package dev.headway.recordings.edf;

import dev.headway.recordings.file.Channels;
import dev.headway.study.source.Modality;
import dev.headway.study.source.SourceChannel;

/**
 * One signal of an EDF or BDF file.
 *
 * @param offset where its samples start within a record, in bytes
 * @param gain what a stored integer is multiplied by; NaN where the header gives no usable range
 */
record EdfSignal(String label, String unit, int samples, int offset, double gain, double zero, boolean status) {

    boolean annotations() {
        return label.equalsIgnoreCase("EDF Annotations") || label.equalsIgnoreCase("BDF Annotations");
    }

    SourceChannel channel() {
        if (status) {
            return new SourceChannel(label, "", Modality.OTHER, true);
        }
        // EDF+ labels are a type, a space and a place.
        Modality modality = Channels.modality(label.split(" ", 2)[0]);
        return Channels.of(label, unit, Double.isNaN(gain) ? Modality.OTHER : modality);
    }
}
