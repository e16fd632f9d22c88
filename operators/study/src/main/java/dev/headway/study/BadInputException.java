package dev.headway.study;

import java.util.Collection;
import java.util.List;

/** Input that a person must mend. Each fault names the place, the cause and the remedy; commands exit with 2. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String fault) {
        super(fault);
    }

    public BadInputException(String fault, Throwable cause) {
        super(fault, cause);
    }

    /** Lists several faults, one a line. */
    public BadInputException(Collection<String> faults) {
        super(String.join("\n", faults));
    }

    /** Returns the faults, one for each line of the message. */
    public List<String> faults() {
        return String.valueOf(getMessage()).lines().toList();
    }
}
