package io.ximax.search.optimizer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;

/** Merges the tracks of a search, phase by phase, in an order that no thread timing affects. */
final class Chronicle {
  private final List<Candidate> ranking = new ArrayList<>();
  private final List<Outcome.Milestone> phases = new ArrayList<>();
  private final List<Outcome.Milestone> history = new ArrayList<>();
  private long evaluations;
  private double best = Double.NEGATIVE_INFINITY;

  void add(String phase, List<Ledger> tracks) {
    long[] lengths = tracks.stream().mapToLong(Ledger::evaluations).toArray();
    TreeMap<Long, Double> gains = new TreeMap<>();
    for (Ledger track : tracks) {
      double[] pairs = track.history();
      for (int k = 0; k < pairs.length; k += 2) {
        gains.merge((long) pairs[k], pairs[k + 1], Math::max);
      }
      if (pairs.length > 0) {
        ranking.add(track.best());
      }
    }
    gains.forEach(
        (count, score) -> {
          if (score > best) {
            best = score;
            history.add(
                new Outcome.Milestone(
                    phase,
                    evaluations
                        + Arrays.stream(lengths).map(length -> Math.min(length, count)).sum(),
                    score));
          }
        });
    ranking.sort(Comparator.comparingDouble(Candidate::score).reversed());
    evaluations += Arrays.stream(lengths).sum();
    phases.add(new Outcome.Milestone(phase, evaluations, best));
  }

  /** The best point of each track that improved on its origin, best first. */
  List<Candidate> ranking() {
    return List.copyOf(ranking);
  }

  long evaluations() {
    return evaluations;
  }

  List<Outcome.Milestone> phases() {
    return List.copyOf(phases);
  }

  List<Outcome.Milestone> history() {
    return List.copyOf(history);
  }
}
