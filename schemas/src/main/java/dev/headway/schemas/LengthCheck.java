package dev.headway.schemas;

import org.apache.avro.Schema;

/** Walks an encoded record without allocating, since Avro allocates whatever a damaged length asks for. */
final class LengthCheck {
    private static final int MOST_DEPTH = 32;

    private final byte[] bytes;
    private int position = Records.HEADER_BYTES;
    /** Values of no width, such as nulls, could otherwise be repeated without limit. */
    private long valuesLeft;

    private LengthCheck(byte[] bytes) {
        this.bytes = bytes;
        this.valuesLeft = 4L * bytes.length + 1000;
    }

    /** Throws unless the bytes are exactly one record of the schema. */
    static void verify(Schema writer, byte[] encoded) {
        LengthCheck check = new LengthCheck(encoded);
        check.walk(writer, 0);
        if (check.position != encoded.length) {
            throw new MalformedRecordException((encoded.length - check.position) + " bytes follow its end");
        }
    }

    private void walk(Schema schema, int depth) {
        if (depth > MOST_DEPTH || --valuesLeft < 0) {
            throw new MalformedRecordException("it is nested too deeply, or claims more values than it has bytes");
        }
        switch (schema.getType()) {
            case RECORD -> schema.getFields().forEach(field -> walk(field.schema(), depth + 1));
            case ARRAY -> items(schema.getElementType(), false, depth);
            case MAP -> items(schema.getValueType(), true, depth);
            case UNION -> walk(schema.getTypes().get(choice(schema.getTypes().size())), depth + 1);
            case ENUM -> choice(schema.getEnumSymbols().size());
            case STRING, BYTES -> skip(number());
            case FIXED -> skip(schema.getFixedSize());
            case INT, LONG -> number();
            case FLOAT -> skip(Float.BYTES);
            case DOUBLE -> skip(Double.BYTES);
            case BOOLEAN -> skip(1);
            case NULL -> {}
        }
    }

    private void items(Schema item, boolean keyed, int depth) {
        for (long count = number(); count != 0; count = number()) {
            if (count < 0) {
                number();
            }
            for (long i = 0; i != Math.abs(count); i++) {
                if (keyed) {
                    skip(number());
                }
                walk(item, depth + 1);
            }
        }
    }

    private int choice(int options) {
        long index = number();
        if (index < 0 || index >= options) {
            throw new MalformedRecordException("it picks alternative %d of %d".formatted(index, options));
        }
        return (int) index;
    }

    private long number() {
        long zigzag = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            skip(1);
            byte next = bytes[position - 1];
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
        throw new MalformedRecordException("it holds a number of more than 64 bits");
    }

    private void skip(long length) {
        if (length < 0 || length > bytes.length - position) {
            throw new MalformedRecordException(
                    "it claims %d more bytes where %d are left".formatted(length, bytes.length - position));
        }
        position += (int) length;
    }
}
