package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.declared.Probe;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Where a model's margins are asked for.
 *
 * @param at each is one signal, or several at once
 * @param hidden the poles that are not stable and lie under a zero
 * @param probed the model at its nominal coupling with the block of one margin in it, given the
 *     limit of that. It throws an {@code InputException} where there is no such model
 */
@Internal
public record Loops(
    List<List<String>> at, List<String> hidden, BiFunction<Probe, Double, Model> probed) {}
