package dev.headway.flink.actor;

import dev.headway.decoders.quality.Quality;
import dev.headway.decoders.shape.DecoderStatus;
import dev.headway.schemas.avro.ClockSegment;
import dev.headway.schemas.avro.DecoderCode;
import dev.headway.schemas.avro.DecoderQuality;
import dev.headway.schemas.avro.ElectrodeCode;
import dev.headway.schemas.avro.ElectrodeQuality;
import dev.headway.schemas.avro.FaultCode;
import dev.headway.schemas.avro.ModalityCode;
import dev.headway.schemas.avro.ModeCode;
import dev.headway.schemas.avro.QualityFault;
import dev.headway.schemas.avro.QualityRecord;
import dev.headway.schemas.avro.StreamQuality;
import dev.headway.study.Nanos;
import dev.headway.study.session.Entry;
import java.util.List;

/** Puts a second's quality and the decoders' states into the record of the topic {@code quality}. */
final class QualityCodec {
    private QualityCodec() {}

    static QualityRecord toAvro(Entry.Open open, Quality quality, List<DecoderStatus> decoders) {
        return new QualityRecord(
                open.session(),
                open.study(),
                open.driver(),
                open.rig(),
                ModeCode.valueOf(open.mode().name()),
                open.simulated(),
                Nanos.toSeconds(quality.nanos()),
                quality.faults().stream().map(QualityCodec::fault).toList(),
                quality.electrodes().stream().map(QualityCodec::electrode).toList(),
                quality.streams().stream().map(QualityCodec::stream).toList(),
                quality.markers(),
                quality.lastMarkerNanos().isPresent()
                        ? Nanos.toSeconds(quality.lastMarkerNanos().getAsLong())
                        : null,
                decoders.stream().map(QualityCodec::decoder).toList());
    }

    private static QualityFault fault(Quality.Fault fault) {
        return new QualityFault(
                FaultCode.valueOf(fault.kind().name()),
                fault.severe(),
                fault.subjects(),
                fault.seconds(),
                fault.message());
    }

    private static ElectrodeQuality electrode(Quality.Electrode electrode) {
        ElectrodeCode sound = electrode.judged() ? ElectrodeCode.GOOD : ElectrodeCode.UNKNOWN;
        return new ElectrodeQuality(
                electrode.label(),
                ModalityCode.valueOf(electrode.modality().name()),
                electrode.fault() == null
                        ? sound
                        : ElectrodeCode.valueOf(electrode.fault().name()),
                electrode.seconds(),
                (float) electrode.rmsMicrovolts(),
                (float) electrode.mainsMicrovolts(),
                electrode.place() == null ? null : (float) electrode.place().x(),
                electrode.place() == null ? null : (float) electrode.place().y());
    }

    private static StreamQuality stream(Quality.StreamHealth stream) {
        Entry.Clock clock = stream.clock();
        return new StreamQuality(
                stream.name(),
                ModalityCode.valueOf(stream.modality().name()),
                (float) stream.gapShare(),
                Nanos.toSeconds(stream.gapNanos()),
                clock == null ? 0 : (float) clock.errorNanos() / Nanos.MILLISECOND,
                stream.validShare().isPresent() ? (float) stream.validShare().getAsDouble() : null,
                clock == null
                        ? null
                        : new ClockSegment(
                                clock.stream(), clock.index(), clock.nanos(), clock.periodNanos(), clock.errorNanos()));
    }

    private static DecoderQuality decoder(DecoderStatus status) {
        return new DecoderQuality(
                status.decoder(),
                status.preset(),
                status.model(),
                DecoderCode.valueOf(status.state().name()),
                status.message(),
                status.trials(),
                status.threshold(),
                status.scores().stream()
                        .map(point -> Nanos.toSeconds(point.nanos()))
                        .toList(),
                status.scores().stream().map(point -> (float) point.score()).toList());
    }
}
