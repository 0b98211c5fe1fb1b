package io.ximax.lmi;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.sparse.SparseRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric matrix that is a sum of terms He(L Y Rᵀ) = L Y Rᵀ + R Y Lᵀ in numbered unknowns Y, so
 * that an inequality can be written as its formula reads. Each Y is a symmetric matrix, and one of
 * order 1 stands for that multiple of I. The rows fall into nodes, between which it may be sparse.
 * It is built by one thread, and then does not change.
 */
public final class AffineMatrix {
  /** He(L Y Rᵀ). */
  public record Product(SparseRows left, int unknown, SparseRows right) {}

  private final BlockLayout nodes;
  private final int[] owners;
  private final List<Product> products = new ArrayList<>();

  /** The matrix 0, with so many rows in each node. */
  public AffineMatrix(int[] sizes) {
    nodes = new BlockLayout(sizes, Graph.diagonal(sizes.length));
    owners = nodes.owners();
  }

  private AffineMatrix(AffineMatrix like) {
    nodes = like.nodes;
    owners = like.owners;
  }

  /** Adds He(L Y Rᵀ). */
  public AffineMatrix add(SparseRows left, int unknown, SparseRows right) {
    products.add(new Product(left, unknown, right));
    return this;
  }

  /** Adds factor · T Y Tᵀ. */
  public AffineMatrix addCongruence(double factor, SparseRows t, int unknown) {
    return add(t.scaled(0.5 * factor), unknown, t);
  }

  public List<Product> products() {
    return Collections.unmodifiableList(products);
  }

  /** Where the rows of its nodes lie. */
  public BlockLayout nodes() {
    return nodes;
  }

  public int nodeOf(int row) {
    return owners[row];
  }

  /** The nodes in which a factor has rows, rising. */
  int[] nodesOf(SparseRows factor) {
    int[] found = new int[factor.rows().length];
    Arrays.setAll(found, k -> owners[factor.rows()[k]]);
    Arrays.sort(found);
    int count = 0;
    for (int node : found) {
      if (count == 0 || found[count - 1] != node) {
        found[count++] = node;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /**
   * The blocks that it may have, with every diagonal one. Null if its terms have more than some
   * number of them.
   */
  public @Nullable Graph pattern(double mostBlocks) {
    List<int[]> left = products.stream().map(product -> nodesOf(product.left)).toList();
    List<int[]> right = products.stream().map(product -> nodesOf(product.right)).toList();
    int count = nodes.graph().size();
    double blocks =
        IntStream.range(0, left.size())
            .mapToDouble(k -> (double) left.get(k).length * right.get(k).length)
            .sum();
    if (blocks > mostBlocks) {
      return null;
    }
    return Graph.of(
            count,
            edges -> {
              IntStream.range(0, count).forEach(i -> edges.add(i, i));
              for (int k = 0; k < left.size(); k++) {
                for (int i : left.get(k)) {
                  for (int j : right.get(k)) {
                    edges.add(i, j);
                  }
                }
              }
            })
        .undirected();
  }

  /** Its entries at some values of the unknowns, in a layout of its {@link #pattern}. */
  public double[] valueIn(BlockLayout layout, List<DMatrixRMaj> values) {
    double[] entries = new double[layout.length()];
    for (Product product : products) {
      SparseRows left = product.left.times(values.get(product.unknown));
      SparseRows right = product.right;
      int width = right.width();
      for (int i = 0; i < left.rows().length; i++) {
        for (int j = 0; j < right.rows().length; j++) {
          double sum = 0;
          for (int k = 0; k < width; k++) {
            sum += left.values().data[i * width + k] * right.values().data[j * width + k];
          }
          entries[place(layout, left.rows()[i], right.rows()[j])] += sum;
          entries[place(layout, right.rows()[j], left.rows()[i])] += sum;
        }
      }
    }
    return entries;
  }

  private int place(BlockLayout layout, int row, int column) {
    return layout.place(owners[row], owners[column], row, column);
  }

  /**
   * To first order, what turns it into another that was written by the same formula. Each term has
   * the change of a factor on its left.
   */
  public AffineMatrix changeTo(AffineMatrix other) {
    AffineMatrix change = new AffineMatrix(this);
    for (int k = 0; k < products.size(); k++) {
      Product own = products.get(k);
      change.addChange(own.left, other.products.get(k).left, own.unknown, own.right);
      change.addChange(own.right, other.products.get(k).right, own.unknown, own.left);
    }
    return change;
  }

  private void addChange(SparseRows before, SparseRows after, int unknown, SparseRows fixed) {
    if (!Arrays.equals(before.values().data, after.values().data)) {
      add(
          new SparseRows(
              before.rows(), CommonOps_DDRM.subtract(after.values(), before.values(), null)),
          unknown,
          fixed);
    }
  }
}
