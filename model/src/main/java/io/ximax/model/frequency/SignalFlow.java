package io.ximax.model.frequency;

import io.ximax.model.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A polynomial matrix as a flow without loops. Its signals are the inputs and then the channels,
 * each of which multiplies a form in the signals before it by one variable.
 */
final class SignalFlow {
  /** A channel. No later one of its variable reads its pivot. */
  record Channel(int variable, LinearForm read, int pivot) {}

  private final int inputs;
  private final List<Channel> channels = new ArrayList<>();
  private final List<LinearForm> outputs = new ArrayList<>();

  SignalFlow(int inputs) {
    this.inputs = inputs;
  }

  List<Channel> channels() {
    return channels;
  }

  List<LinearForm> outputs() {
    return outputs;
  }

  /**
   * The product of a variable and a form. That takes a new channel only for what those of the
   * variable do not read yet.
   *
   * @throws ArithmeticException if the channels are then above their limit
   */
  LinearForm product(int variable, LinearForm form) {
    LinearForm rest = new LinearForm();
    rest.add(1, form);
    LinearForm product = new LinearForm();
    for (int k = 0; k < channels.size(); k++) {
      Channel old = channels.get(k);
      double share = old.variable == variable ? rest.weight(old.pivot) : 0;
      if (share != 0) {
        share /= old.read.weight(old.pivot);
        rest.add(-share, old.read);
        product.add(inputs + k, share);
      }
    }
    Integer pivot = rest.pivot().orElse(null);
    if (pivot != null) {
      if (channels.size() == Limits.CHANNELS) {
        throw new ArithmeticException("too many channels");
      }
      double size = Math.scalb(1.0, Math.getExponent(rest.weight(pivot)));
      LinearForm read = new LinearForm();
      read.add(1 / size, rest);
      product.add(inputs + channels.size(), size);
      channels.add(new Channel(variable, read, pivot));
    }
    return product;
  }

  /** The flow of the transposed matrix, in which channels that fed the same have been merged. */
  SignalFlow transposed() {
    List<LinearForm> feeds =
        Stream.generate(LinearForm::new).limit((long) inputs + channels.size()).toList();
    for (int k = 0; k < outputs.size(); k++) {
      int output = k;
      outputs.get(k).forEach((signal, weight) -> feeds.get(signal).add(output, weight));
    }
    SignalFlow reverse = new SignalFlow(outputs.size());
    for (int k = channels.size() - 1; k >= 0; k--) {
      LinearForm product = reverse.product(channels.get(k).variable, feeds.get(inputs + k));
      channels.get(k).read.forEach((signal, weight) -> feeds.get(signal).add(weight, product));
    }
    reverse.outputs.addAll(feeds.subList(0, inputs));
    return reverse;
  }

  /** The same matrix, merged by what channels read and by what they feed until none is left. */
  SignalFlow merged() {
    SignalFlow next = transposed().transposed();
    return next.channels.size() < channels.size() ? next.merged() : this;
  }

  /** The entries of a scaling: the sum of the squares of the channels of each variable. */
  long entries() {
    return channels.stream()
        .collect(Collectors.groupingBy(Channel::variable, Collectors.counting()))
        .values()
        .stream()
        .mapToLong(count -> count * count)
        .sum();
  }
}
