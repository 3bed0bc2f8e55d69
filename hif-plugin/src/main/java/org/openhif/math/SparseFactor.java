package org.openhif.math;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The multifrontal factorisation of a symmetric matrix [G C'; C 0], its solves and its selected inverse. A workspace
 * for one thread, which allocates nothing after its construction.
 *
 * <p>A front [F11 F21'; F21 F22] is split into F11 = s L L' and P = F21 L'^-1, with s = -1 for multipliers, and hands
 * F22 - s P P' to its parent. EJML has neither an indefinite sparse factorisation nor a selected inverse.
 */
public final class SparseFactor {
    private static final int WIDTH = SparsePattern.WIDTH;

    private final SparsePattern pattern;
    private final double[] stack;
    private final int[] stackOffsets;
    private final Front front;
    private final double[] factor;
    private final int[] factorOffsets;
    /** Only the non-zero rows of P are kept: their number, their positions in the front and their slots. */
    private final int[] rowCounts;
    private final int[][] rowPositions;
    private final int[][] rowSlots;
    private final double[] signs;
    /** By front, the row from which on it is still zero. The pattern is wider than the matrix, for its inverse. */
    private final int[] heights;
    private final int[] sizes;
    private final BitSet deficient = new BitSet();
    private final double[] lanes = new double[WIDTH];
    private final double[] scratch;

    /** Something done with each front in turn. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int block, Front front);
    }

    public SparseFactor(SparsePattern pattern) {
        this.pattern = pattern;
        int blocks = pattern.blocks();
        stackOffsets = new int[blocks];
        factorOffsets = new int[blocks];
        rowCounts = new int[blocks];
        rowPositions = new int[blocks][];
        rowSlots = new int[blocks][];
        signs = new double[blocks];
        heights = new int[blocks];
        sizes = IntStream.range(0, blocks).map(block -> pattern.slots(block).length).toArray();
        int depth = 0;
        int widest = 0;
        for (int k = blocks - 1; k >= 0; k--) {
            int block = pattern.order()[k];
            int parent = pattern.parent(block);
            stackOffsets[block] = parent < 0 ? 0 : stackOffsets[parent] + size(parent) * size(parent);
            depth = Math.max(depth, stackOffsets[block] + size(block) * size(block));
            widest = Math.max(widest, size(block));
        }
        int length = 0;
        for (int block : pattern.order()) {
            int separator = size(block) - pattern.size(block);
            factorOffsets[block] = length;
            length += Triangle.LENGTH + WIDTH * separator;
            rowPositions[block] = new int[separator];
            rowSlots[block] = new int[separator];
            signs[block] = pattern.isMultiplier(block) ? -1 : 1;
        }
        stack = new double[depth + WIDTH];
        front = new Front(stack);
        factor = new double[length];
        scratch = new double[WIDTH * (widest + WIDTH)];
    }

    private int size(int block) {
        return sizes[block];
    }

    /**
     * Factorises the sum of what the assembler adds to the fronts.
     *
     * @param tolerances   for each slot, the magnitude under which its pivot counts as zero
     * @param replacements the magnitude that such a pivot gets; infinite to hold its unknown at zero
     */
    public void factorise(Visitor assembler, double[] tolerances, double[] replacements) {
        deficient.clear();
        int previous = -1;
        for (int block : pattern.order()) {
            if (previous < 0 || pattern.parent(previous) != block) {
                // A leaf begins a subtree: open its front and those above it that no earlier subtree has opened.
                int open = previous < 0 ? -1 : pattern.parent(previous);
                for (int at = block; at != open; at = pattern.parent(at)) {
                    Arrays.fill(stack, stackOffsets[at], stackOffsets[at] + size(at) * size(at), 0);
                    heights[at] = 0;
                }
            }
            assembler.visit(block, front.moveTo(stackOffsets[block], size(block)));
            heights[block] = Math.max(heights[block], front.height());
            factorisePivots(block, tolerances, replacements);
            eliminate(block);
            passUp(block);
            previous = block;
        }
    }

    private void factorisePivots(int block, double[] tolerances, double[] replacements) {
        int l = factorOffsets[block];
        int size = size(block);
        int own = pattern.size(block);
        Arrays.fill(factor, l, l + Triangle.LENGTH, 0);
        for (int i = 0; i < own; i++) {
            int row = l + Triangle.index(i, 0);
            int from = stackOffsets[block] + i * size;
            double pivot = signs[block] * stack[from + i];
            for (int j = 0; j < i; j++) {
                int other = l + Triangle.index(j, 0);
                double sum = signs[block] * stack[from + j];
                for (int k = 0; k < j; k++) {
                    sum -= factor[row + k] * factor[other + k];
                }
                sum *= factor[other + j];
                factor[row + j] = sum;
                pivot -= sum * sum;
            }
            int slot = WIDTH * block + i;
            if (!(pivot > tolerances[slot])) {
                deficient.set(slot);
                pivot = replacements[slot];
            }
            factor[row + i] = 1 / Math.sqrt(pivot);
        }
    }

    private void eliminate(int block) {
        int l = factorOffsets[block];
        int p = l + Triangle.LENGTH;
        int size = size(block);
        int own = pattern.size(block);
        int count = 0;
        for (int i = own; i < heights[block]; i++) {
            int from = stackOffsets[block] + i * size;
            int to = p + WIDTH * count;
            boolean coupled = false;
            for (int k = 0; k < WIDTH; k++) {
                double entry = k < own ? stack[from + k] : 0;
                factor[to + k] = entry;
                coupled |= entry != 0;
            }
            if (coupled) {
                Triangle.forward(factor, l, factor, to);
                rowPositions[block][count] = i;
                rowSlots[block][count++] = pattern.slots(block)[i];
            }
        }
        rowCounts[block] = count;
        Arrays.fill(lanes, -signs[block]);
        front.addProducts(rowPositions[block], count, factor, p, lanes);
    }

    private void passUp(int block) {
        int[] positions = pattern.inParent(block);
        int own = pattern.size(block);
        int parent = pattern.parent(block);
        for (int i = 0; i < heights[block] - own; i++) {
            int from = stackOffsets[block] + (own + i) * size(block) + own;
            int to = stackOffsets[parent] + positions[i] * size(parent);
            heights[parent] = Math.max(heights[parent], positions[i] + 1);
            for (int j = 0; j <= i; j++) {
                stack[to + positions[j]] += stack[from + j];
            }
        }
    }

    /** The slots whose pivots were replaced in the last factorisation. */
    public BitSet deficient() {
        return deficient;
    }

    /** Replaces a right-hand side by the solution. */
    public void solve(double[] x) {
        int[] order = pattern.order();
        for (int block : order) {
            forward(block, x);
        }
        for (int k = order.length - 1; k >= 0; k--) {
            backward(order[k], x);
        }
    }

    /** y = L^-1 b1, then b2 -= s P y. */
    private void forward(int block, double[] x) {
        double[] f = factor;
        int at = WIDTH * block;
        Triangle.forward(f, factorOffsets[block], x, at);
        double y0 = x[at];
        double y1 = x[at + 1];
        double y2 = x[at + 2];
        double y3 = x[at + 3];
        double y4 = x[at + 4];
        double y5 = x[at + 5];
        double sign = signs[block];
        int[] slots = rowSlots[block];
        int count = rowCounts[block];
        int first = factorOffsets[block] + Triangle.LENGTH;
        for (int i = 0; i < count; i++) {
            int p = first + WIDTH * i;
            x[slots[i]] -= sign * ((f[p] * y0 + f[p + 1] * y1 + f[p + 2] * y2)
                    + (f[p + 3] * y3 + f[p + 4] * y4 + f[p + 5] * y5));
        }
    }

    /** x1 = s L'^-1 (y - P' x2). */
    private void backward(int block, double[] x) {
        int at = WIDTH * block;
        subtractProducts(x, 0, rowSlots[block], rowCounts[block], factor, factorOffsets[block] + Triangle.LENGTH,
                x, at);
        if (signs[block] < 0) {
            for (int k = at; k < at + WIDTH; k++) {
                x[k] = -x[k];
            }
        }
        Triangle.backward(factor, factorOffsets[block], x, at);
    }

    /** Subtracts from six values of {@code out} the rows of a panel, each times an entry picked from v. */
    private static void subtractProducts(double[] v, int base, int[] picks, int count, double[] panel, int from,
                                         double[] out, int at) {
        double s0 = out[at];
        double s1 = out[at + 1];
        double s2 = out[at + 2];
        double s3 = out[at + 3];
        double s4 = out[at + 4];
        double s5 = out[at + 5];
        for (int i = 0; i < count; i++) {
            int p = from + WIDTH * i;
            double m = v[base + picks[i]];
            s0 -= m * panel[p];
            s1 -= m * panel[p + 1];
            s2 -= m * panel[p + 2];
            s3 -= m * panel[p + 3];
            s4 -= m * panel[p + 4];
            s5 -= m * panel[p + 5];
        }
        Triangle.store(out, at, s0, s1, s2, s3, s4, s5);
    }

    /**
     * Shows the visitor the inverse S on each front, from the roots down (Takahashi's recurrence). With U = s P L^-1,
     * S21 = -S22 U and S11 = F11^-1 - U' S21, where S22 comes from the parent.
     */
    public void invert(Visitor reader) {
        int[] order = pattern.order();
        for (int k = order.length - 1; k >= 0; k--) {
            int block = order[k];
            passDown(block);
            invertFront(block);
            reader.visit(block, front.moveTo(stackOffsets[block], size(block)));
        }
    }

    /** The fronts of the inverse hold both triangles, so that whole rows can be copied. */
    private void passDown(int block) {
        int[] positions = pattern.inParent(block);
        int size = size(block);
        int corner = stackOffsets[block] + pattern.size(block) * (size + 1);
        int parent = pattern.parent(block);
        int run = 0;
        while (run < positions.length && positions[run] == positions[0] + run) {
            run++;
        }
        for (int i = 0; i < positions.length; i++) {
            int from = stackOffsets[parent] + positions[i] * size(parent);
            int to = corner + i * size;
            System.arraycopy(stack, from + positions[0], stack, to, run);
            for (int j = run; j < positions.length; j++) {
                stack[to + j] = stack[from + positions[j]];
            }
        }
    }

    private void invertFront(int block) {
        int l = factorOffsets[block];
        int size = size(block);
        int own = pattern.size(block);
        int count = rowCounts[block];
        int[] positions = rowPositions[block];
        int top = stackOffsets[block];
        for (int k = 0; k < WIDTH * count; k++) {
            scratch[k] = signs[block] * factor[l + Triangle.LENGTH + k];
        }
        for (int i = 0; i < count; i++) {
            Triangle.backward(factor, l, scratch, WIDTH * i);
        }
        for (int i = own; i < size; i++) {
            Triangle.store(lanes, 0, 0, 0, 0, 0, 0, 0);
            subtractProducts(stack, top + i * size, positions, count, scratch, 0, lanes, 0);
            for (int k = 0; k < own; k++) {
                stack[top + i * size + k] = lanes[k];
                stack[top + k * size + i] = lanes[k];
            }
        }
        for (int i = 0; i < own; i++) {
            Triangle.store(lanes, 0, 0, 0, 0, 0, 0, 0);
            lanes[i] = signs[block];
            Triangle.forward(factor, l, lanes, 0);
            Triangle.backward(factor, l, lanes, 0);
            subtractProducts(stack, top + i * size, positions, count, scratch, 0, lanes, 0);
            for (int k = 0; k <= i; k++) {
                stack[top + i * size + k] = lanes[k];
                stack[top + k * size + i] = lanes[k];
            }
        }
    }
}
