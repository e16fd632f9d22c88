package dev.headway.study.model;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Text in saved state. {@link DataOutput#writeUTF} stops at 64 KB, which a study or a user's label may pass. */
public final class StateText {
    private StateText() {}

    public static void write(DataOutput out, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    public static String read(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    public static void writeAll(DataOutput out, List<String> texts) throws IOException {
        out.writeInt(texts.size());
        for (String text : texts) {
            write(out, text);
        }
    }

    public static List<String> readAll(DataInput in) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            texts.add(read(in));
        }
        return texts;
    }

    public static void writeNumbers(DataOutput out, SortedMap<String, Double> numbers) throws IOException {
        writeAll(out, List.copyOf(numbers.keySet()));
        for (double number : numbers.values()) {
            out.writeDouble(number);
        }
    }

    public static SortedMap<String, Double> readNumbers(DataInput in) throws IOException {
        SortedMap<String, Double> numbers = new TreeMap<>();
        for (String name : readAll(in)) {
            numbers.put(name, in.readDouble());
        }
        return numbers;
    }
}
