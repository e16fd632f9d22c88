package dev.headway.recordings.file;

import dev.headway.study.settings.Settings;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Decodes text whose encoding is not declared, and prepares it for messages. */
public final class Text {
    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final int LONGEST_QUOTE = 60;

    private Text() {}

    /** Decodes as UTF-8 where that is valid, else as Windows-1252. */
    public static String decode(byte[] bytes, int from, int to) {
        String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
        if (text.indexOf('\uFFFD') < 0) {
            return text;
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, to - from))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, from, to - from, WINDOWS);
        }
    }

    /** Returns a file's text in quotes, on one line and cut short. */
    public static String quote(String text) {
        String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return "'" + printable(shown) + "'";
    }

    /** Replaces the characters that would steer a terminal or break a line. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", " ");
    }

    /** Writes seconds to the millisecond. */
    public static String seconds(long nanos) {
        return Settings.plain(Math.round(nanos / 1e6) / 1e3) + " s";
    }

    /** Writes seconds with every digit, and no unit. */
    public static String exactSeconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString();
    }

    /** Returns "1 row" or "2 rows". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
