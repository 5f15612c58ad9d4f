package dev.backcourt.probe;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Collections;
import java.util.List;
import org.json.JSONException;
import org.json.JSONObject;
import org.junit.Before;
import org.junit.Test;

public class EventLogTest {
  private final EventLog log = new EventLog();

  @Before
  public void open() {
    log.open("run", 0);
  }

  @Test
  public void eachEvent_isTakenOnce() throws JSONException {
    log.append(new Event("log"));
    assertEquals(1, log.take().size());
    log.append(new Event("log"));
    assertEquals(2, new JSONObject(log.take().get(0)).getInt("seq"));
    assertEquals(0, log.take().size());
  }

  @Test
  public void pastTheLimit_theOldestEventsAreDropped() throws JSONException {
    String text = String.join("", Collections.nCopies(16000, "x"));
    for (int i = 0; i < 1100; i++) log.append(new Event("log").put("text", text));
    List<String> kept = log.take();
    assertTrue(kept.size() > 1000 && kept.size() < 1100);
    assertEquals(1101 - kept.size(), new JSONObject(kept.get(0)).getInt("seq"));
  }

  @Test
  public void anyText_survivesAsOneLineOfAscii() throws JSONException {
    String text = "\"quoted\" \\ line\nbreak \u0000 \u00e9 \ud83c\udfbe";
    log.append(new Event("log").put("message", text));
    List<String> lines = log.take();
    assertTrue(lines.get(0).matches("[ -~]+"));
    assertEquals(text, new JSONObject(lines.get(0)).getString("message"));
  }
}
