package dev.backcourt.probe;

import static java.util.Arrays.asList;
import static org.junit.Assert.assertEquals;

import java.util.Collections;
import org.junit.Test;

public class LogEntriesTest {
  private static String ofLength(int length) {
    return String.join("", Collections.nCopies(length, "x"));
  }

  @Test
  public void events_shareAnEntryUpToItsLimit_andNoneIsSplit() {
    String fits = ofLength(LogEntries.MAX_CHARS - 2);
    assertEquals(asList("a\n" + fits, "b\nc"), LogEntries.of(asList("a", fits, "b", "c")));
    assertEquals(asList("ab", fits), LogEntries.of(asList("ab", fits)));
  }

  @Test
  public void onlyAnEventThatLogcatWouldCut_isLeftOut() {
    String longest = ofLength(LogEntries.MAX_CHARS);
    assertEquals(asList(longest, "a\nb"), LogEntries.of(asList(longest, "a", longest + "x", "b")));
    assertEquals(Collections.emptyList(), LogEntries.of(asList(longest + "x")));
  }
}
