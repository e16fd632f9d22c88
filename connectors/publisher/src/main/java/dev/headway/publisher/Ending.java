package dev.headway.publisher;

/**
 * Why a session should end before its source does.
 *
 * @param reason a clause for a person
 */
public record Ending(Cause cause, String reason) {
    /** Who asked. */
    public enum Cause {
        /** A close command came. */
        COMMAND,
        /** The driver has withdrawn. Nothing more is sent, and what was spooled is deleted. */
        WITHDRAWAL,
        /** The decode job gave the session up. A live rig should open a new one. */
        FAILURE
    }
}
