package org.openhif.io.csv;

import org.jspecify.annotations.Nullable;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A column that marks readings as good or bad. A mark of unknown meaning is bad, with a warning. Systems differ on
 * marks such as 0 and 1, so where the first rows have no mark that is known to be good, their commonest unknown one
 * is taken for it, also with a warning.
 */
final class QualityColumn {
    private static final String MARKS = ".*quality.*|qual|validity"
            + "|(data|value|point|tag|read|reading|measurement|opc|opcua)?(status|flags?)(code|text)?";
    private static final Pattern YES_IS_GOOD = Pattern.compile("(is)?(good|valid)");
    private static final Pattern YES_IS_BAD =
            Pattern.compile("(is)?(bad|invalid|questionable|suspect|substituted|estimated)");
    private static final Pattern TITLE = Pattern.compile(MARKS + "|" + YES_IS_GOOD + "|" + YES_IS_BAD);
    private static final int EVIDENCE_ROWS = 1000;
    private static final int MAX_REMEMBERED = 1000;
    private static final int MAX_WARNINGS = 5;

    private final CsvReader csv;
    private final int column;
    private final Function<String, QualityMarks.Meaning> meaning;
    private final Consumer<String> warnings;
    private final Map<String, Boolean> good = new HashMap<>();
    private @Nullable String presumedGood;
    private boolean settled;
    private int warned;

    /** @param title one for which {@link #isTitle} holds */
    QualityColumn(CsvReader csv, int column, String title, Consumer<String> warnings) {
        this.csv = csv;
        this.column = column;
        this.warnings = warnings;
        boolean yesIsGood = YES_IS_GOOD.matcher(Names.key(title)).matches();
        this.meaning = yesIsGood || YES_IS_BAD.matcher(Names.key(title)).matches()
                ? mark -> QualityMarks.ofAnswer(mark, yesIsGood) : QualityMarks::of;
    }

    static boolean isTitle(String title) {
        return TITLE.matcher(Names.key(title)).matches();
    }

    /** Those of a table with one reading in each row. */
    static List<QualityColumn> all(CsvReader csv, Header header, Consumer<String> warnings) {
        return IntStream.range(0, header.size()).filter(column -> isTitle(header.name(column)))
                .mapToObj(column -> new QualityColumn(csv, column, header.name(column), warnings)).toList();
    }

    static boolean allGood(List<QualityColumn> columns) {
        for (QualityColumn column : columns) {
            if (!column.isGood()) {
                return false;
            }
        }
        return true;
    }

    /** Whether the current row's mark lets its reading be used. */
    boolean isGood() {
        String mark = csv.text(column);
        Boolean known = good.get(mark);
        if (known == null) {
            known = judge(mark);
            if (good.size() < MAX_REMEMBERED) {
                good.put(mark, known);
            }
        }
        return known;
    }

    private boolean judge(String mark) {
        QualityMarks.Meaning meant = meaning.apply(mark);
        if (meant == QualityMarks.Meaning.GOOD && presumedGood != null && !QualityMarks.isBlank(mark)) {
            good.remove(presumedGood); // the file has now shown its own mark for good
            presumedGood = null;
        }
        if (meant != QualityMarks.Meaning.UNKNOWN) {
            settled |= meant == QualityMarks.Meaning.GOOD;
            return meant == QualityMarks.Meaning.GOOD;
        }
        if (!settled) {
            settled = true;
            presumedGood = commonestUnlessOneIsGood();
        }
        boolean presumed = mark.equals(presumedGood);
        if (presumed || warned++ < MAX_WARNINGS) {
            warnings.accept(csv.where(column) + ": the mark " + Names.quote(mark) + " is not known; " + (presumed
                    ? "it is taken as good, since it is the commonest and none says 'good'"
                    : "readings with it are taken as missing. If it means good, write 'good'"));
        }
        return presumed;
    }

    private @Nullable String commonestUnlessOneIsGood() {
        Map<String, Integer> counts = new LinkedHashMap<>();
        boolean oneIsGood = csv.lookAhead(EVIDENCE_ROWS, () -> {
            String mark = csv.text(column);
            counts.merge(mark, 1, Integer::sum);
            return !QualityMarks.isBlank(mark) && meaning.apply(mark) == QualityMarks.Meaning.GOOD;
        });
        return oneIsGood ? null : counts.keySet().stream()
                .filter(mark -> meaning.apply(mark) != QualityMarks.Meaning.BAD)
                .max(Comparator.comparing(mark -> counts.getOrDefault(mark, 0))).orElse(null);
    }
}
