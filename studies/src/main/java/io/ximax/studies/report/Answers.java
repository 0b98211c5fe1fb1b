package io.ximax.studies.report;

import io.ximax.studies.results.Answer;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Setting;
import io.ximax.studies.results.Summary;
import io.ximax.studies.study.Study;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The answer of a study in words: one for each question that it asks. */
public final class Answers {
  private Answers() {}

  /** The sentences by subject. Criteria, optimizers and seeds are ways to one answer. */
  public static Map<String, Answer> of(Study study, Summary summary) {
    List<Row> finished = summary.rows().stream().filter(row -> row.answer().isPresent()).toList();
    boolean many =
        summary
                .group(finished, setting -> setting.swept() || setting.isOneOf("model", "decay"))
                .size()
            > 8;
    Map<String, Answer> answers = new LinkedHashMap<>();
    summary
        .group(
            finished,
            setting ->
                setting.isOneOf("model")
                    || (!many && (setting.swept() || setting.isOneOf("decay"))))
        .values()
        .forEach(
            group -> {
              Answer answer = study.kind().answer(summary.ranked(group));
              Row row = answer.lead();
              String subject =
                  Stream.concat(
                          Stream.of(row.setting("model").shown()),
                          summary.settings(row, true).stream()
                              .filter(s -> s.swept() || s.isOneOf("decay"))
                              .map(Setting::label))
                      .collect(Collectors.joining(", "));
              answers.put(subject + (many ? " (the best of the sweep)" : ""), answer);
            });
    return answers;
  }
}
