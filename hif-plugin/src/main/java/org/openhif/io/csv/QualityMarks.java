package org.openhif.io.csv;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What historians, OPC servers and spreadsheets write to say that a reading is good or bad. */
final class QualityMarks {
    /** Words as {@link Names#key} gives them. Good_LocalOverride is a value entered by hand, and so no reading. */
    private static final Pattern GOOD = Pattern.compile("(opcquality)?good(?!.*(override|manual|substitut|clamp)).*"
            + "|ok(ay)?|valid(ated)?|normal|actual|measured|telemetered|online|noerror");
    private static final Pattern BAD = Pattern.compile("(opcquality)?(bad|uncertain|invalid|questionable|suspect).*"
            + "|.*(fail(ed|ure)?|error|timeout|override|overridden|offline|shutdown)|comm?s?(lost|loss)"
            + "|no(data|result|sample|value|comms?|communication)|not(good|ok|valid|connect(ed)?|renewed|topical)"
            + "|(over|under|outof)range|overflow|outofserv(ice)?|scanoff|offscan|intfshut|ptcreated|configure"
            + "|stale|old(data)?|frozen|blocked|disconnected|missing|last(known|usable)(value)?"
            + "|substituted|manual|replaced|estimated|interpolated");
    /** #DIV/0! and its kin in any language, a column that is too narrow, LibreOffice's Err:502, and a script's inf. */
    private static final Pattern ERROR_CELL = Pattern.compile("#.*|err:\\d+|[+-]?(inf(inity)?|\u221e)");
    private static final Pattern CODE = Pattern.compile("(-?\\d{1,10})(?:[.,]0+)?|0x(\\p{XDigit}{1,8})");
    /** OPC DA has the bits QQSSSSLL below a vendor's byte: quality, substatus and limit. */
    private static final int DA_GOOD = 0xC0;
    private static final int DA_LOCAL_OVERRIDE = 0xD8;
    private static final int DA_BITS = 16;
    /** The two highest of OPC UA's 32 bits say bad and uncertain. */
    private static final long UA_SEVERITY = 0xC000_0000L;
    /** Bad and uncertain codes of OPC DA, without their limit bits. 0 is left out, as it is good in OPC UA. */
    private static final Set<Integer> DA_BAD = Set.of(4, 8, 12, 16, 20, 24, 28, 32, 64, 68, 80, 84, 88);

    enum Meaning { GOOD, BAD, UNKNOWN }

    private QualityMarks() {
    }

    /** Whether a cell that should hold a reading says instead that there is none to trust. */
    static boolean replacesReading(String cell) {
        return ERROR_CELL.matcher(Names.fold(cell)).matches() || BAD.matcher(Names.key(cell)).matches()
                && !GOOD.matcher(Names.key(cell)).matches();
    }

    /** Whether a cell is empty, or has what some programs write for an empty one, such as NaN. */
    static boolean isBlank(String mark) {
        return Numbers.isMissing(mark) && !BAD.matcher(Names.key(mark)).matches();
    }

    /** The meaning of a cell in a column of quality. No mark is a good one. */
    static Meaning of(String mark) {
        Matcher code = CODE.matcher(Names.fold(mark));
        if (code.matches()) {
            return of(code.group(1) != null ? Long.parseLong(code.group(1)) : Long.parseLong(code.group(2), 16));
        }
        return isBlank(mark) || GOOD.matcher(Names.key(mark)).matches() ? Meaning.GOOD
                : replacesReading(mark) ? Meaning.BAD : Meaning.UNKNOWN;
    }

    private static Meaning of(long code) {
        if (code >>> DA_BITS != 0) {
            return (code & UA_SEVERITY) != 0 ? Meaning.BAD : Meaning.UNKNOWN;
        }
        int status = (int) code & 0xFC;
        if (status == DA_GOOD) {
            return (code & 3) == 0 ? Meaning.GOOD : Meaning.BAD; // a value at a limit is not the true one
        }
        return status == DA_LOCAL_OVERRIDE || DA_BAD.contains(status) ? Meaning.BAD : Meaning.UNKNOWN;
    }

    /** The meaning of a cell in a column that answers a question, such as "Is good" or "Questionable". */
    static Meaning ofAnswer(String mark, boolean yesIsGood) {
        return switch (Names.fold(mark).replaceFirst("[.,]0+$", "")) {
            case "true", "yes", "y", "1", "x" -> yesIsGood ? Meaning.GOOD : Meaning.BAD;
            case "false", "no", "n", "0" -> yesIsGood ? Meaning.BAD : Meaning.GOOD;
            default -> of(mark);
        };
    }
}
