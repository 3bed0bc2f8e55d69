package org.openhif.io.csv;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The columns of quality in a file with a column for each meter. One whose title begins with a meter's id, as in
 * "head P quality", marks that meter. A lone one without an id marks the whole row, and each of several marks the
 * meter on its left.
 */
final class WideQualities {
    private static final Pattern WORD_START = Pattern.compile("(?<=[^\\p{L}\\p{N}])(?=\\p{L})");
    private static final Pattern SEPARATOR = Pattern.compile("[ _.:/(\\[-]+$");

    private final Map<Integer, List<QualityColumn>> byMeter = new HashMap<>();
    private final List<QualityColumn> ofRow = new ArrayList<>();
    private final BitSet columns = new BitSet();

    /** @param meterOf the meter of each column, or -1 */
    WideQualities(CsvReader csv, Header header, int[] meterOf, MeterIds ids, Consumer<String> warnings) {
        List<Integer> withoutId = new ArrayList<>();
        for (int column = 0; column < header.size(); column++) {
            String title = header.title(column);
            if (meterOf[column] >= 0) {
                continue;
            }
            for (Matcher word = WORD_START.matcher(title); !columns.get(column) && word.find();) {
                int meter = ids.indexOf(SEPARATOR.matcher(title.substring(0, word.start())).replaceFirst(""));
                if (meter >= 0 && QualityColumn.isTitle(title.substring(word.start()))) {
                    add(meter, column, new QualityColumn(csv, column, title.substring(word.start()), warnings));
                }
            }
            if (!columns.get(column) && QualityColumn.isTitle(title)) {
                withoutId.add(column);
            }
        }
        boolean lone = withoutId.size() == 1 && byMeter.isEmpty();
        for (int column : withoutId) {
            QualityColumn quality = new QualityColumn(csv, column, header.title(column), warnings);
            columns.set(column);
            int left = columns.previousClearBit(column);
            if (lone) {
                ofRow.add(quality);
            } else if (left >= 0 && meterOf[left] >= 0) {
                add(meterOf[left], column, quality);
            } else if (left <= 0) {
                ofRow.add(quality);
            }
        }
    }

    private void add(int meter, int column, QualityColumn quality) {
        byMeter.computeIfAbsent(meter, key -> new ArrayList<>(1)).add(quality);
        columns.set(column);
    }

    boolean covers(int column) {
        return columns.get(column);
    }

    /** Whether the current row's marks let a meter's reading be used. */
    boolean isGood(int meter) {
        return columns.isEmpty()
                || QualityColumn.allGood(ofRow) && QualityColumn.allGood(byMeter.getOrDefault(meter, List.of()));
    }
}
