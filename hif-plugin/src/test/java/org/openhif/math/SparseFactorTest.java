package org.openhif.math;

import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** The sparse factor and its selected inverse against dense algebra, on random meshes with constraints. */
class SparseFactorTest {
    private static final int BLOCKS = 25;
    private static final int MULTIPLIERS = 4;
    private static final int FIRST_MULTIPLIER = SparsePattern.WIDTH * BLOCKS;
    private static final int LENGTH = FIRST_MULTIPLIER + 2 * MULTIPLIERS;

    private static int[] pairsOf(int[] sizes, IntStream blocks) {
        return blocks.distinct().sorted().flatMap(block -> IntStream.range(0, sizes[block] / 2)
                .map(k -> SparsePattern.WIDTH * block + 2 * k)).toArray();
    }

    private static Panels panels(SparsePattern pattern, int[][] supports) {
        return new Panels(pattern, IntStream.range(0, 2 * supports.length).toArray(), panel -> supports[panel]);
    }

    /** Gives a vector random entries on some pairs, and returns it as a dense column. */
    private static SimpleMatrix draw(Random random, Panels panels, int vector, int[] pairs, double[] values) {
        SimpleMatrix dense = new SimpleMatrix(LENGTH, 1);
        Arrays.stream(pairs).flatMap(pair -> IntStream.of(pair, pair + 1)).forEach(slot -> {
            dense.set(slot, random.nextGaussian());
            values[panels.place(vector, slot)] = dense.get(slot);
        });
        return dense;
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void solutionsAndQuadraticFormsEqualTheDenseOnes(long seed) {
        Random random = new Random(seed);
        int[] sizes = random.ints(BLOCKS, 1, 4).map(pairs -> 2 * pairs).toArray();
        // So few cliques leave some parts unconnected.
        int[][] cliques = new int[BLOCKS][];
        Arrays.setAll(cliques, c -> IntStream.concat(Arrays.stream(pairsOf(sizes, random.ints(2 + c % 2, 0, BLOCKS))),
                IntStream.of(FIRST_MULTIPLIER + 2 * c).limit(c < MULTIPLIERS ? 1 : 0)).toArray());
        SparsePattern pattern = new SparsePattern(sizes, MULTIPLIERS, cliques, new BitSet());
        SparseFactor factor = new SparseFactor(pattern);
        Panels rows = panels(pattern, cliques);
        double[] values = rows.newValues();
        SimpleMatrix matrix = new SimpleMatrix(LENGTH, LENGTH);
        for (int c = 0; c < cliques.length; c++) {
            for (int lane = 0; lane < 2; lane++) {
                SimpleMatrix row = draw(random, rows, 2 * c + lane, cliques[c], values);
                matrix = matrix.plus(1 + lane, row.mult(row.transpose()));
            }
            factor.addProducts(rows, c, values, 1, 2);
        }
        int[] pairs = IntStream.concat(Arrays.stream(pairsOf(sizes, IntStream.range(0, BLOCKS))),
                IntStream.range(0, MULTIPLIERS).map(k -> FIRST_MULTIPLIER + 2 * k)).toArray();
        for (int slot = 0; slot < LENGTH; slot++) {
            double diagonal = slot < FIRST_MULTIPLIER ? 1 : -50;
            matrix.set(slot, slot, matrix.get(slot, slot) + diagonal);
            if (Arrays.binarySearch(pairs, slot - slot % 2) >= 0) {
                factor.addToDiagonal(slot, diagonal);
            }
        }
        factor.factorise(new double[LENGTH], new double[LENGTH]);
        assertTrue(factor.deficient().isEmpty());
        SimpleMatrix expected = matrix.invert();

        int[][] supports = {pairs, cliques[0], cliques[MULTIPLIERS], pairsOf(sizes, random.ints(2, 0, BLOCKS)),
            pairsOf(sizes, random.ints(5, 0, BLOCKS))};
        Panels others = panels(pattern, supports);
        SelectedInverse inverse = new SelectedInverse(factor);
        inverse.update();
        for (int panel = 0; panel < supports.length; panel++) {
            double[] entries = others.newValues();
            List<SimpleMatrix> vectors = List.of(draw(random, others, 2 * panel, supports[panel], entries),
                    draw(random, others, 2 * panel + 1, supports[panel], entries));
            double[] forms = new double[2 * supports.length];
            inverse.quadraticForms(others, panel, entries, 4 * others.start(panel), forms);
            for (int lane = 0; lane < 2; lane++) {
                SimpleMatrix solution = expected.mult(vectors.get(lane));
                assertEquals(vectors.get(lane).dot(solution), forms[2 * panel + lane], 1e-9);
                double[] x = vectors.get(lane).getDDRM().data.clone();
                factor.solve(x);
                assertArrayEquals(solution.getDDRM().data, x, 1e-9);
            }
        }
    }

    /** Each bus is coupled to those two branches away, as by the readings of its injection. */
    @Test
    void aRadialNetworkHasNoFill() {
        Random random = new Random(1);
        int buses = 300;
        int[] sizes = random.ints(buses, 1, 4).map(pairs -> 2 * pairs).toArray();
        int[] parents = IntStream.range(0, buses).map(bus -> Math.max(0, bus - 1 - random.nextInt(6))).toArray();
        int[][] cliques = new int[buses][];
        Arrays.setAll(cliques, bus -> pairsOf(sizes, IntStream.range(0, buses)
                .filter(other -> other == bus || parents[other] == bus || parents[bus] == other)));
        long entries = Arrays.stream(cliques).flatMap(clique -> Arrays.stream(clique).boxed().flatMap(row ->
                Arrays.stream(clique).filter(column -> column <= row).mapToObj(column -> List.of(row, column))))
                .distinct().count();
        assertEquals(entries, new SparsePattern(sizes, 0, cliques, new BitSet()).rows().length);
    }

    @Test
    void anUnknownWithoutAPivotIsHeldAtZero() {
        int[][] cliques = {{0}};
        SparsePattern pattern = new SparsePattern(new int[]{2}, 0, cliques, new BitSet());
        SparseFactor factor = new SparseFactor(pattern);
        // Twice the square of (x + y): nothing tells y from x.
        factor.addProducts(panels(pattern, cliques), 0, new double[]{1, 0, 1, 0}, 2, 0);
        factor.factorise(new double[]{1e-9, 1e-9}, new double[]{Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY});
        double[] x = {6, 6};
        factor.solve(x);
        assertArrayEquals(new int[]{1}, factor.deficient().stream().toArray());
        assertArrayEquals(new double[]{3, 0}, x, 0);
    }

    @Test
    void aChainIsEliminatedFromBothEndsTowardsTheBlockThatIsToComeLast() {
        int[][] links = IntStream.range(0, 6).mapToObj(k -> new int[]{6 * k, 6 * k + 6}).toArray(int[][]::new);
        for (int root = 0; root <= links.length; root++) {
            BitSet last = new BitSet();
            last.set(root);
            int[] rows = new SparsePattern(new int[]{2, 2, 2, 2, 2, 2, 2}, 0, links, last).rows();
            assertEquals(6 * root, rows[rows.length - 1]);
            assertEquals(2 * links.length + 1, rows.length, "no fill");
        }
    }
}
