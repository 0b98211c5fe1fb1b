package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Requirement;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * Where a model's margins are asked for.
 *
 * @param at each is one signal, or several at once
 * @param requirements what must hold there, or of a peak gain
 * @param controller the one that ximax has written, if it has
 * @param hidden the poles that are not stable and lie under a zero
 * @param probed the model at its nominal coupling with the block of one margin in it, given the
 *     limit of that. It throws an {@code InputException} where there is no such model
 */
@Internal
public record Loops(
    List<List<String>> at,
    List<Requirement> requirements,
    Optional<Controller> controller,
    List<String> hidden,
    BiFunction<Probe, Double, Model> probed) {}
