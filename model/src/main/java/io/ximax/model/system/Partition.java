package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The split of the states into subsystems. States are numbered in subsystem order, from 0. */
public final class Partition {
  private final List<String> names;
  private final List<String> states;
  private final int[] offsets;
  private final int[] owners;

  /** Takes each subsystem's name with the names of its states, in the map's order. */
  @Internal
  public Partition(Map<String, List<String>> subsystems) {
    names = List.copyOf(subsystems.keySet());
    offsets = new int[names.size() + 1];
    List<String> all = new ArrayList<>();
    int index = 0;
    for (List<String> own : subsystems.values()) {
      all.addAll(own);
      offsets[++index] = all.size();
    }
    states = List.copyOf(all);
    owners = new int[all.size()];
    for (int i = 0; i < names.size(); i++) {
      Arrays.fill(owners, offsets[i], offsets[i + 1], i);
    }
  }

  /** The number of subsystems. */
  public int count() {
    return names.size();
  }

  public List<String> names() {
    return names;
  }

  public int stateCount() {
    return states.size();
  }

  public List<String> states() {
    return states;
  }

  /** The names of one subsystem's states. */
  @Internal
  public List<String> statesOf(int subsystem) {
    return states().subList(offset(subsystem), offset(subsystem) + size(subsystem));
  }

  /** Their positions among all the states. */
  @Internal
  public int[] positionsOf(int subsystem) {
    return IntStream.range(offset(subsystem), offset(subsystem) + size(subsystem)).toArray();
  }

  /** The number of states of a subsystem. */
  public int size(int subsystem) {
    return offsets[subsystem + 1] - offsets[subsystem];
  }

  /** The number of states of each subsystem. */
  @Internal
  public int[] sizes() {
    return IntStream.range(0, count()).map(this::size).toArray();
  }

  /** The first state of a subsystem. */
  public int offset(int subsystem) {
    return offsets[subsystem];
  }

  /** The subsystem that a state belongs to. */
  public int owner(int state) {
    return owners[state];
  }

  /** Block (i, j) of a matrix over all states. */
  public DMatrixRMaj block(DMatrixRMaj matrix, int i, int j) {
    return Matrices.block(matrix, offset(i), size(i), offset(j), size(j));
  }
}
