package io.ximax.search.optimizer;

import io.jenetics.DoubleChromosome;
import io.jenetics.DoubleGene;
import io.jenetics.EliteSelector;
import io.jenetics.GaussianMutator;
import io.jenetics.Genotype;
import io.jenetics.LineCrossover;
import io.jenetics.Phenotype;
import io.jenetics.TournamentSelector;
import io.jenetics.engine.Engine;
import io.jenetics.util.ISeq;
import io.jenetics.util.MSeq;
import io.jenetics.util.RandomRegistry;
import io.jenetics.util.Seq;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A Jenetics genetic algorithm, with the population scored in parallel. Its operators are slow on
 * narrow ridges, so CMA-ES polishes what it finds.
 */
final class Genetic implements Optimizer {
  /** The genes span this many steps on either side of the origin, within the bounds. */
  private static final double REACH = 4;

  /** What the engine takes to breed one gene, on the nominal machine. */
  private static final double GENE_MICROS = 0.4;

  private static final String DEFAULT_GENERATOR = "io.jenetics.util.defaultRandomGenerator";

  @Override
  public String name() {
    return "genetic";
  }

  @Override
  public List<Phase> phases(int dimension, int starts) {
    int population = Math.min(200, 12 + 4 * dimension);
    return List.of(
        new Phase(name(), 1, false, 20 * population, track -> evolve(track, population)),
        CmaEs.phase("polish", dimension, starts, 0.3));
  }

  /** The engine runs on the calling thread, so that only this leg draws from its generator. */
  private static void evolve(Track track, int population) {
    chooseDefaultGenerator();
    double[] origin = track.origin();
    track.limitAlgebra(population, GENE_MICROS * origin.length);
    long generations =
        Math.min(
            10 + 4L * origin.length,
            (long) (Track.ALGEBRA_MICROS / (GENE_MICROS * origin.length * population)));
    RandomRegistry.with(
        new Random(track.seed()),
        random -> {
          List<DoubleChromosome> chromosomes = new ArrayList<>();
          for (int k = 0; k < origin.length; k++) {
            Variable variable = track.variables().get(k);
            double lower = Math.max(variable.lower(), origin[k] - REACH * variable.step());
            double upper = Math.min(variable.upper(), origin[k] + REACH * variable.step());
            chromosomes.add(
                DoubleChromosome.of(DoubleGene.of(origin[k], lower, Math.nextUp(upper))));
          }
          Genotype<DoubleGene> founder = Genotype.of(chromosomes);
          return new Engine.Builder<DoubleGene, Double>(
                  individuals -> score(track, individuals), founder)
                  .executor(Runnable::run)
                  .populationSize(population)
                  .maximalPhenotypeAge(Long.MAX_VALUE)
                  .survivorsSelector(
                      new EliteSelector<>(2, new TournamentSelector<DoubleGene, Double>(3)))
                  .offspringSelector(new TournamentSelector<>(3))
                  .alterers(
                      new LineCrossover<>(0.9, 0.25),
                      new GaussianMutator<>(Math.min(0.2, 1.0 / origin.length)))
                  .build()
                  .stream(List.of(founder))
                  .limit(generations)
                  .reduce((earlier, later) -> later);
        });
  }

  /** Jenetics cannot even load without its default generator, which we never draw from. */
  private static void chooseDefaultGenerator() {
    if (System.getProperty(DEFAULT_GENERATOR) == null
        && java.util.random.RandomGeneratorFactory.all()
            .noneMatch(factory -> factory.name().equals("L64X256MixRandom"))) {
      System.setProperty(DEFAULT_GENERATOR, "Random");
    }
  }

  private static ISeq<Phenotype<DoubleGene, Double>> score(
      Track track, Seq<Phenotype<DoubleGene, Double>> individuals) {
    int[] fresh =
        IntStream.range(0, individuals.size())
            .filter(k -> individuals.get(k).nonEvaluated())
            .toArray();
    double[] scores =
        track.scoreAll(
            Arrays.stream(fresh).mapToObj(k -> point(individuals.get(k).genotype())).toList());
    MSeq<Phenotype<DoubleGene, Double>> scored = MSeq.of(individuals);
    for (int k = 0; k < fresh.length; k++) {
      scored.set(fresh[k], individuals.get(fresh[k]).withFitness(scores[k]));
    }
    return scored.toISeq();
  }

  private static double[] point(Genotype<DoubleGene> genotype) {
    return genotype.stream()
        .flatMap(chromosome -> chromosome.stream())
        .mapToDouble(DoubleGene::doubleValue)
        .toArray();
  }
}
