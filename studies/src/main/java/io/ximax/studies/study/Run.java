package io.ximax.studies.study;

import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Setting;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * One search of a study.
 *
 * @param id the name of its folder, which depends on its settings alone
 * @param kind the study's kind
 * @param merit the figure that it optimizes
 * @param settings what tells it from the other runs
 * @param values the parameters and gains that are set or swept
 * @param seed its seed
 * @param starts its independent starts
 * @param allowance its budget
 * @param digest a hash of its resolved model and its values, which ties its files to them
 * @param job poses its problem
 * @param outgrows whether the study now asks more of it than a stored answer gives
 */
public record Run(
    String id,
    Kind kind,
    Merit merit,
    List<Setting> settings,
    Map<String, Double> values,
    long seed,
    int starts,
    Allowance allowance,
    Supplier<String> digest,
    Supplier<Kind.Job> job,
    Predicate<Result.Answered> outgrows) {}
