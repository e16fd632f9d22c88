package dev.headway.recordings.table;

import dev.headway.recordings.file.Limits;
import dev.headway.study.Nanos;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads dates and times of day, in order, as nanoseconds. Times without a zone count as UTC.
 *
 * <p>A date such as 01/02/2024 is never guessed at: the time of day alone gives the rows their times, and carries on
 * over midnight.
 */
public final class DateTimes implements ToLongFunction<String> {
    private static final Pattern TIME = Pattern.compile(
            "(?i)(.{0,30}?)(?<!\\d)(?:(\\d{1,2}):)?(\\d{1,2}):(\\d\\d)(?:[.,:](\\d{1,9})\\d*)? ?([ap])?(?:[.]?m[.]?)? ?(?:z|utc|gmt)? ?(?:([-+])(\\d\\d):?(\\d\\d)?)?");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})\\D*");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.])(\\d{1,2})[-/.](\\d{4})\\D*");
    private static final long DAY = 86_400;

    private boolean started;
    private long day;
    private long lastSecond;
    private String lastDate = "";

    /** Returns {@link TimeColumn#NONE} for text that is no time. */
    @Override
    public long applyAsLong(String cell) {
        Matcher parts = TIME.matcher(cell);
        if (!parts.matches()) {
            return TimeColumn.NONE;
        }
        String date = parts.group(1);
        // After a date, two numbers are hours and minutes; alone they are minutes and seconds.
        boolean noSeconds = parts.group(2) == null && !date.isBlank();
        long hours = number(parts, noSeconds ? 3 : 2);
        if (parts.group(6) != null) {
            hours = hours % 12 + (parts.group(6).equalsIgnoreCase("p") ? 12 : 0);
        }
        long second = hours * 3600 + number(parts, noSeconds ? 4 : 3) * 60L + (noSeconds ? 0 : number(parts, 4));
        moveTo(date, second);
        long zone = ("-".equals(parts.group(7)) ? -60 : 60) * (number(parts, 8) * 60L + number(parts, 9));
        long seconds = day * DAY + second - zone;
        String fraction = Objects.requireNonNullElse(parts.group(5), "") + "000000000";
        return Limits.isTime((double) seconds)
                ? seconds * Nanos.SECOND + Long.parseLong(fraction, 0, 9, 10)
                : TimeColumn.NONE;
    }

    private void moveTo(String date, long second) {
        boolean dated =
                !started || (!date.equals(lastDate) && YEAR_FIRST.matcher(date).matches());
        if (dated) {
            day = epochDay(date).orElse(day);
        } else if (second < lastSecond - DAY / 2) {
            day++;
        } else if (second > lastSecond + DAY - 60) {
            day--;
        }
        started = true;
        lastDate = date;
        lastSecond = second;
    }

    private static OptionalLong epochDay(String date) {
        Matcher iso = YEAR_FIRST.matcher(date);
        Matcher local = YEAR_LAST.matcher(date);
        try {
            if (iso.matches()) {
                return OptionalLong.of(LocalDate.of(number(iso, 1), number(iso, 2), number(iso, 3))
                        .toEpochDay());
            }
            if (local.matches()) {
                int first = number(local, 1);
                int second = number(local, 3);
                boolean dayFirst =
                        first > 12 || first == second || local.group(2).equals(".");
                if (dayFirst || second > 12) {
                    return OptionalLong.of(
                            LocalDate.of(number(local, 4), dayFirst ? second : first, dayFirst ? first : second)
                                    .toEpochDay());
                }
            }
            return OptionalLong.empty();
        } catch (DateTimeException noSuchDate) {
            return OptionalLong.empty();
        }
    }

    private static int number(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }
}
