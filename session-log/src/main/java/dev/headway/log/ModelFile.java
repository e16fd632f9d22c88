package dev.headway.log;

import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Records;
import dev.headway.schemas.avro.ModelRecord;
import dev.headway.study.BadInputException;
import dev.headway.study.Study;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;

/** One model as an Avro container file, which carries its schema, with a checksum of the record. */
public final class ModelFile {
    private static final String CHECKSUM = "headway.crc32c";

    private ModelFile() {}

    public static void write(ModelRecord model, Path file) {
        byte[] encoded = Records.encode(model);
        ByteBuffer body =
                ByteBuffer.wrap(encoded).position(Records.HEADER_BYTES).slice();
        try (DataFileWriter<GenericRecord> writer = new DataFileWriter<>(new GenericDatumWriter<>())) {
            writer.setMeta(CHECKSUM, checksum(body))
                    .create(model.getSchema(), file.toFile())
                    .appendEncoded(body);
        } catch (IOException e) {
            throw new BadInputException(
                    "%s cannot be written: %s. Name a file in a folder that you can write to."
                            .formatted(file, e.getMessage()),
                    e);
        }
    }

    /** Reads a model of any version, or throws {@link BadInputException}. */
    public static ModelRecord read(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException("There is no file " + file + ". Name one that 'headway models save' wrote.");
        }
        try (InputStream in = Files.newInputStream(file);
                DataFileStream<GenericRecord> stream = new DataFileStream<>(in, new GenericDatumReader<>());
                RecordDecoder decoder = new RecordDecoder()) {
            ByteBuffer body = stream.nextBlock();
            if (!checksum(body).equals(stream.getMetaString(CHECKSUM))) {
                throw new IOException("its checksum is wrong");
            }
            byte[] encoded = new byte[Records.HEADER_BYTES + body.remaining()];
            Records.start(Records.fingerprint(stream.getSchema()), encoded).put(body);
            decoder.learn(stream.getSchema().toString());
            ModelRecord model = decoder.decode(encoded, ModelRecord.class);
            ModelCodec.fromAvro(model);
            if (!Stream.of(model.getStudy(), model.getDriver(), model.getDecoderName(), model.getId())
                    .allMatch(Study::isName)) {
                throw new IOException("its study, driver, decoder or id is not a name");
            }
            return model;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // Avro allocates what a damaged length asks for, in one array that is never filled.
            throw new BadInputException(
                    "%s is not a whole model file (%s). Save it again with 'headway models save'."
                            .formatted(file, Objects.requireNonNullElse(e.getMessage(), "it ends early")),
                    e);
        }
    }

    private static String checksum(ByteBuffer bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes.duplicate());
        return Long.toHexString(crc.getValue());
    }
}
