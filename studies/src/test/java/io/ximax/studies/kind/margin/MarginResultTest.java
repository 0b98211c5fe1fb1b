package io.ximax.studies.kind.margin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.Note;
import io.ximax.studies.Ximax;
import io.ximax.studies.batch.StudyFolder;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cases of a result survive its file, and are told by codes and never by sentences. */
class MarginResultTest {
  private static String answer(List<Note> notes, boolean withCodes) {
    ObjectNode stored =
        Json.withNotes(Json.object().put("criterion", "classic").putNull("exactMargin"), notes);
    stored.putObject("optimized").put("margin", 0.5);
    return new MarginWording(
            MarginResult.fromJson(withCodes ? stored : stored.without("noteCodes")), notes)
        .lines(true)
        .map(Answer.Line::text)
        .collect(Collectors.joining(" "));
  }

  @Test
  void onlyAnExactMarginThatWasLookedForIsSaidToBeAbsent() {
    String none = "There is no exact margin";
    List<Note> skipped = List.of(new Note(Note.Code.EXACT_MARGIN_SKIPPED, "reworded"));

    assertThat(answer(List.of(), true)).contains(none);
    assertThat(answer(List.of(new Note(Note.Code.IDLE_GAIN, "the exact margin is skipped")), true))
        .contains(none);
    assertThat(answer(skipped, true)).doesNotContain(none);
    assertThat(answer(skipped, false)).doesNotContain(none);
  }

  @ParameterizedTest
  @ValueSource(strings = {"skylab", "tether", "boom"})
  void everyKindWritesBackWhatItReads(String study) throws IOException {
    Path folder = Ximax.ROOT.resolve("results/reference").resolve(study);
    Kind kind = StudyFolder.open(folder).study().kind();
    ObjectNode stored =
        (ObjectNode) Json.parse(Files.readAllBytes(Ximax.find(folder, "result.json").get(0)));

    ObjectNode written = kind.findings(stored).toJson();

    assertThat(written.has("optimized")).isTrue();
    // A field that is newer than the stored result has nothing to say.
    written
        .properties()
        .removeIf(field -> field.getValue().isNull() && !stored.has(field.getKey()));
    assertThat(stored.deepCopy().<JsonNode>setAll(written)).isEqualTo(stored);
  }
}
