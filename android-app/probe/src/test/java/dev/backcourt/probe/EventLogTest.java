package dev.backcourt.probe;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.json.JSONException;
import org.json.JSONObject;
import org.junit.Before;
import org.junit.Test;

public class EventLogTest implements EventLog.Output {
  private final EventLog log = new EventLog();
  private final List<String> written = new ArrayList<>();
  private int backlogs;

  @Override
  public void write(String line) {
    written.add(line);
  }

  @Override
  public void backlog() {
    backlogs++;
  }

  @Before
  public void open() {
    log.open("run", 0, this);
  }

  @Test
  public void acknowledgedEvents_areNotSentAgain() throws JSONException {
    for (int i = 0; i < 5; i++) log.append(new Event("log"));
    log.write();
    log.acknowledge(2);
    assertEquals(written.subList(2, 5), log.from(1));
    assertEquals(4, new JSONObject(log.from(4).get(0)).getInt("seq"));
    assertEquals(0, log.from(6).size());
  }

  @Test
  public void eventTooLongForLogcat_isKeptButNotLogged() {
    log.append(sized(4000));
    log.write();
    assertEquals(0, written.size());
    assertEquals(1, log.from(1).size());
  }

  @Test
  public void uncollectedEvents_warnOnceAndThenDropTheOldest() throws JSONException {
    for (int i = 0; i < 1100; i++) {
      log.append(sized(16000));
      log.write();
    }
    assertEquals(1, backlogs);
    List<String> kept = log.from(1);
    assertTrue(kept.size() < 1100);
    assertEquals(1101 - kept.size(), new JSONObject(kept.get(0)).getInt("seq"));
  }

  @Test
  public void anyText_survivesAsOneLineOfAscii() throws JSONException {
    String text = "\"quoted\" \\ line\nbreak \u0000 \u00e9 \ud83c\udfbe";
    EventLog.SHARED.open("run", 0, this);
    new Event("log").put("message", text).emit();
    EventLog.SHARED.write();
    assertTrue(written.get(0).matches("[ -~]+"));
    assertEquals(text, new JSONObject(written.get(0)).getString("message"));
  }

  private static Event sized(int length) {
    return new Event("log").put("text", String.join("", Collections.nCopies(length, "x")));
  }
}
