package io.ximax.model.criteria;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A list whose elements are made when they are asked for. Whoever changes it has them all made.
 *
 * @param <T> their type
 */
final class LazyList<T> extends AbstractList<T> {
  private final int size;
  private final IntFunction<T> source;
  private @Nullable List<T> made;

  LazyList(int size, IntFunction<T> source) {
    this.size = size;
    this.source = source;
  }

  private List<T> made() {
    if (made == null) {
      made = new ArrayList<>(this);
    }
    return made;
  }

  @Override
  public T get(int index) {
    return made == null ? source.apply(Objects.checkIndex(index, size)) : made.get(index);
  }

  @Override
  public int size() {
    return made == null ? size : made.size();
  }

  @Override
  public T set(int index, T element) {
    return made().set(index, element);
  }

  @Override
  public void add(int index, T element) {
    made().add(index, element);
  }

  @Override
  public T remove(int index) {
    return made().remove(index);
  }
}
