package dev.headway.testing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;

/** Reads the NumPy arrays in which some public recordings come: little-endian, one or two dimensions. */
public final class Npy {
    private static final Pattern HEADER =
            Pattern.compile("'descr': '<(\\w+)', 'fortran_order': (\\w+), 'shape': \\((\\d+), ?(\\d*)\\)");

    private Npy() {}

    /** Returns the rows of a {@code .npy} file; a vector comes as rows of one value. */
    public static double[][] read(Path file) throws IOException {
        return parse(Files.readAllBytes(file));
    }

    /** Returns the rows of one array in a {@code .npz} archive. */
    public static double[][] read(Path archive, String entry) throws IOException {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            return parse(zip.getInputStream(zip.getEntry(entry)).readAllBytes());
        }
    }

    private static double[][] parse(byte[] bytes) throws IOException {
        ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int headerLength = data.getShort(8);
        Matcher header = HEADER.matcher(new String(bytes, 10, headerLength, StandardCharsets.US_ASCII));
        if (!header.find()) {
            throw new IOException("Not a little-endian NumPy array of one or two dimensions");
        }
        int rows = Integer.parseInt(header.group(3));
        int columns = header.group(4).isEmpty() ? 1 : Integer.parseInt(header.group(4));
        boolean columnMajor = header.group(2).equals("True");
        String type = header.group(1);
        data.position(10 + headerLength);
        double[][] values = new double[rows][columns];
        for (int i = 0; i < rows * columns; i++) {
            values[columnMajor ? i % rows : i / columns][columnMajor ? i / rows : i % columns] = switch (type) {
                case "f8" -> data.getDouble();
                case "f4" -> data.getFloat();
                case "i2" -> data.getShort();
                default -> throw new IOException("Unsupported NumPy type " + type);
            };
        }
        return values;
    }
}
