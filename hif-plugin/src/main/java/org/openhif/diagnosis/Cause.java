package org.openhif.diagnosis;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One cause in a {@link Diagnosis}, with all others taken out.
 *
 * @param peers      the likeliest explanation, then those that could be true as well
 * @param channels   for a device that has failed, its wrong meters, and for a fault between phases, its two halves;
 *                   the first is the first peer. Else empty
 * @param lead       over the best explanation of another kind; see {@link Ranking#lead}
 * @param signatures the traces that it is taken out with
 */
public record Cause(List<Ranking.Candidate> peers, List<Ranking.Candidate> channels, double lead,
                    List<Signature> signatures) {

    public Ranking.Candidate chosen() {
        return peers.getFirst();
    }

    public int hypothesis() {
        return chosen().hypothesis();
    }

    public double score() {
        return chosen().score();
    }

    /** The hypotheses that it consists of. */
    public List<Ranking.Candidate> terms() {
        return channels.isEmpty() ? List.of(chosen()) : channels;
    }

    /** How far the trace of a hypothesis is one of this cause, from 0 to 1. */
    public double correlation(int h) {
        double highest = 0;
        for (Signature signature : signatures) {
            highest = Math.max(highest, Math.abs(signature.correlations()[h]));
        }
        return highest;
    }

    /** The failure of a device that shows as this cause and another. */
    Cause and(Cause other) {
        return new Cause(List.of(chosen()), Stream.concat(terms().stream(), other.terms().stream()).toList(), lead,
                Stream.concat(signatures.stream(), other.signatures.stream()).toList());
    }

    /** The same cause with other evidence. */
    Cause scoring(double score) {
        return new Cause(peers.stream().map(peer -> new Ranking.Candidate(peer.hypothesis(), score, peer.size(),
                peer.deviation(), peer.logPrior())).toList(), channels, lead, signatures);
    }

    /** The same cause with every peer's size and deviation multiplied. */
    public Cause scaled(double size, double deviation) {
        return new Cause(peers.stream().map(peer -> peer.sized(size * peer.size(), deviation * peer.deviation()))
                .toList(), channels, lead, signatures);
    }

    /** The same cause, named as the first of its peers that meets a condition, if there is one. */
    public Cause preferring(Predicate<Ranking.Candidate> condition) {
        return peers.stream().filter(condition).findFirst().filter(peer -> !peer.equals(chosen()))
                .map(first -> new Cause(Stream.concat(Stream.of(first), peers.stream()).distinct().toList(), List.of(),
                        0, signatures)).orElse(this);
    }
}
