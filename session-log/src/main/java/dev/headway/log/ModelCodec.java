package dev.headway.log;

import dev.headway.schemas.MalformedRecordException;
import dev.headway.schemas.avro.ModelRecord;
import dev.headway.schemas.avro.NumberParameter;
import dev.headway.schemas.avro.ScoreRecord;
import dev.headway.schemas.avro.TextParameter;
import dev.headway.study.model.Model;
import dev.headway.study.model.Parameters;
import dev.headway.study.model.Score;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** Maps a model to its Avro record and back, bit for bit. */
public final class ModelCodec {
    /** Rows of no width take no bytes, so their number needs a limit of its own. */
    private static final int MOST_EMPTY_ROWS = 4096;

    private ModelCodec() {}

    /** Returns the record, with the time at which its training was asked for. */
    public static ModelRecord toAvro(Model model, long createdMicros) {
        List<NumberParameter> numbers = new ArrayList<>();
        model.parameters().numbers().forEach((name, matrix) -> numbers.add(toAvro(name, matrix)));
        List<TextParameter> texts = new ArrayList<>();
        model.parameters().texts().forEach((name, values) -> texts.add(new TextParameter(name, values)));
        Score score = model.score();
        return new ModelRecord(
                model.id(),
                model.study(),
                model.driver(),
                model.decoder(),
                model.recipeJson(),
                model.fingerprint(),
                model.channels(),
                model.sessions(),
                new ScoreRecord(score.metric(), score.value(), score.p(), score.aboveChance(), score.figures()),
                model.notes(),
                model.simulated(),
                numbers,
                texts,
                createdMicros);
    }

    /** Throws {@link MalformedRecordException} if a parameter's bytes do not fill its rows */
    public static Model fromAvro(ModelRecord record) {
        Parameters.Builder parameters = Parameters.builder();
        record.getNumbers().forEach(number -> parameters.put(number.getName(), matrix(number)));
        record.getTexts().forEach(text -> parameters.put(text.getName(), text.getValues()));
        ScoreRecord score = record.getScore();
        return new Model(
                record.getId(),
                record.getStudy(),
                record.getDriver(),
                record.getDecoderName(),
                record.getRecipe(),
                record.getFingerprint(),
                record.getChannels(),
                record.getSessions(),
                new Score(score.getMetric(), score.getValue(), score.getP(), new TreeMap<>(score.getFigures())),
                record.getNotes(),
                record.getSimulated(),
                parameters.build());
    }

    private static NumberParameter toAvro(String name, double[][] matrix) {
        int columns = matrix.length == 0 ? 0 : matrix[0].length;
        ByteBuffer bytes =
                ByteBuffer.allocate(matrix.length * columns * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        DoubleBuffer values = bytes.asDoubleBuffer();
        for (double[] row : matrix) {
            if (row.length != columns) {
                throw new IllegalArgumentException("The rows of parameter '" + name + "' differ in length");
            }
            values.put(row);
        }
        return new NumberParameter(name, matrix.length, bytes);
    }

    private static double[][] matrix(NumberParameter parameter) {
        ByteBuffer bytes = parameter.getValues().duplicate().order(ByteOrder.LITTLE_ENDIAN);
        int rows = parameter.getRows();
        boolean fits = bytes.hasRemaining()
                ? rows > 0 && bytes.remaining() % ((long) rows * Double.BYTES) == 0
                : rows >= 0 && rows <= MOST_EMPTY_ROWS;
        if (!fits) {
            throw new MalformedRecordException("the %d bytes of parameter '%s' do not fill %d rows"
                    .formatted(bytes.remaining(), parameter.getName(), rows));
        }
        DoubleBuffer values = bytes.asDoubleBuffer();
        double[][] matrix = new double[rows][rows == 0 ? 0 : values.remaining() / rows];
        for (double[] row : matrix) {
            values.get(row);
        }
        return matrix;
    }
}
