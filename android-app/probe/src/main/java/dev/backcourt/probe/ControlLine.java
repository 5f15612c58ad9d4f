package dev.backcourt.probe;

import android.os.Process;
import android.util.Log;
import dev.backcourt.probe.idle.Barrier;
import dev.backcourt.probe.idle.Frames;
import dev.backcourt.probe.idle.Goal;
import dev.backcourt.probe.idle.Inputs;
import dev.backcourt.probe.time.AppClock;
import dev.backcourt.probe.time.Deadlines;
import dev.backcourt.probe.time.SocketTimeout;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.json.JSONArray;
import org.json.JSONException;
import org.json.JSONObject;

/** The one connection to the harness, with a line of JSON per message. docs/architecture.md has the protocol. */
final class ControlLine {
  /** {@code lineVersion} in harness/session/control-line.ts. */
  private static final int VERSION = 2;
  /** How far the harness may lag behind the app while it asks for nothing. */
  private static final int SEND_EVERY_MS = 250;
  /** A harness that has taken the connection is there, though a busy machine may hold its answer up. */
  private static final int GREETING_TIMEOUT_MS = 25000;
  /** Each write to the socket wakes the harness, whose thread is also the mock's. */
  private static final int WRITE_BYTES = 64 * 1024;

  private final Address address;
  private long sentAtNanos = System.nanoTime();
  private Socket socket;
  private BufferedReader input;
  private OutputStream output;

  ControlLine(Address address) {
    this.address = address;
  }

  /** The caller is usually the main thread, where Android forbids network calls, so it only waits. */
  Settings open() throws Exception {
    final FutureTask<Settings> handshake = new FutureTask<>(new Callable<Settings>() {
      @Override
      public Settings call() throws IOException, JSONException {
        return shakeHands();
      }
    });
    Threads.start("control", new Runnable() {
      @Override
      public void run() {
        handshake.run();
        if (input != null) serve();
      }
    });
    return handshake.get();
  }

  /** Hands over the last events, as the process is about to end. The caller may be the main thread. */
  Thread flush() {
    return Threads.start("control", new Runnable() {
      @Override
      public void run() {
        try {
          sendEvents();
        } catch (IOException closed) {
          // The harness reports a closed line itself.
        }
      }
    });
  }

  private Settings shakeHands() throws IOException, JSONException {
    socket = address.connect(address.port, "control");
    socket.setSoTimeout(GREETING_TIMEOUT_MS);
    input = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
    output = new BufferedOutputStream(socket.getOutputStream(), WRITE_BYTES);
    send(new JSONObject().put("v", VERSION).put("type", "hello").put("pid", Process.myPid()).toString());
    String answer = input.readLine();
    if (answer == null) throw new IOException("the harness closed the control line");
    socket.setSoTimeout(SEND_EVERY_MS);

    JSONObject fields = new JSONObject(answer);
    int proxyPort = fields.getInt("proxyPort");
    if (fields.optString("command").equals("reach")) {
      send(new JSONObject().put("id", fields.getInt("id")).put("result", address.reach(proxyPort)).toString());
      return Settings.withoutHarness();
    }
    String run = fields.getString("run");
    WallClock.set(fields.getLong("nowMs"));
    // An earlier process of this test may have stored a time of the monotonic clocks.
    Deadlines.skip(fields.optLong("skippedMs"));
    Offline.set(fields.optBoolean("offline"));
    EventLog.SHARED.open(run, fields.getLong("epochMs"));
    new Event("start").emit();
    if (fields.optBoolean("showsFrames")) Frames.watch();
    int mockPort = fields.getInt("mockPort");
    String ca = fields.getString("ca");
    if (address.token.isEmpty()) return new Settings(address.host, proxyPort, mockPort, ca);
    return new Settings(Relay.HOST, Relay.start(address, proxyPort), mockPort, ca);
  }

  private void serve() {
    try {
      for (String line = nextCommand(); line != null; line = nextCommand()) {
        JSONObject command = new JSONObject(line);
        send("{\"id\":" + command.getInt("id") + ",\"result\":" + execute(command) + "}");
      }
    } catch (Exception closed) {
      // The harness is gone or the process is ending. Either way there is nobody left to tell.
    }
    EventLog.SHARED.close();
    try {
      socket.close();
    } catch (IOException alreadyClosed) {
      // Closed is what was wanted.
    }
  }

  /** Read a character at a time, since {@code readLine} would drop the start of a line when the read times out. */
  private String nextCommand() throws IOException {
    StringBuilder line = new StringBuilder();
    while (true) {
      try {
        int next = input.read();
        if (next < 0) return null;
        if (next == '\n') return line.toString();
        line.append((char) next);
      } catch (SocketTimeoutException quiet) {
        sendEvents();
      }
    }
  }

  /** Holds the lock throughout, so that no answer to a barrier overtakes the events that it counts. */
  private synchronized void sendEvents() throws IOException {
    sentAtNanos = System.nanoTime();
    List<String> events = EventLog.SHARED.take();
    if (events.isEmpty()) return;
    // Logcat outlives a process that is killed before the line has carried these.
    for (String entry : LogEntries.of(events)) Log.i(Probe.TAG, entry);
    write("{\"type\":\"events\",\"events\":");
    for (int i = 0; i < events.size(); i++) {
      output.write(i == 0 ? '[' : ',');
      write(events.get(i));
    }
    send("]}");
  }

  private String execute(JSONObject command) throws IOException, JSONException, InterruptedException {
    switch (command.getString("command")) {
      case "clock":
        WallClock.set(command.getLong("nowMs"));
        return "null";
      case "skip":
        WallClock.skip(command.getLong("ms"));
        Deadlines.skip(command.getLong("ms"));
        return "null";
      case "timers":
        return timers(command.getInt("most")).toString();
      case "offline":
        Offline.set(command.getBoolean("offline"));
        return "null";
      case "expect":
        Inputs.SOURCE.expect(command.getString("input"));
        return "null";
      case "screen":
        return String.valueOf(Barrier.awaitScreen() != null);
      default:
        return barrier(command);
    }
  }

  private String barrier(JSONObject command) throws IOException, JSONException, InterruptedException {
    long askedAt = EventLog.SHARED.timeOf(AppClock.nanoTime());
    Set<String> held = new HashSet<>();
    JSONArray tags = command.getJSONArray("held");
    for (int i = 0; i < tags.length(); i++) held.add(tags.getString(i));
    int waitMs = command.getInt("waitMs");
    JSONObject quietMs = command.optJSONObject("quietMs");
    Goal goal = new Goal(held, command.getJSONObject("streams"), quietMs != null);
    if (quietMs != null) for (String tag : held) if (quietMs.has(tag)) SocketTimeout.heard(tag, quietMs.getLong(tag));
    String busy = Barrier.await(goal, waitMs);
    JSONObject answer = new JSONObject();
    if (busy == null) answer.put("connections", goal.connections());
    if (quietMs != null && busy == null) {
      answer.put("next", timers(1).opt(0)).put("isWaiting", goal.foundWait());
      answer.put("isUnsure", goal.haveTimersChanged());
    }
    int last = EventLog.SHARED.last();
    boolean willCollect = busy == null || waitMs == 0;
    if (willCollect || System.nanoTime() - sentAtNanos > SEND_EVERY_MS * 1000000L) sendEvents();
    answer.put("last", last).put("askedAt", askedAt);
    return answer.put("excusedMs", CountedTime.excusedMs()).putOpt("busy", busy).toString();
  }

  private static JSONArray timers(int most) throws JSONException {
    JSONArray timers = new JSONArray();
    for (Deadlines.Pending timer : Deadlines.soonest(most)) {
      // Rounded up, so that a skip to this time reaches it.
      timers.put(new JSONObject().put("dueAt", EventLog.SHARED.timeOf(timer.dueNanos) + 1).put("what", timer.what));
    }
    return timers;
  }

  private synchronized void send(String line) throws IOException {
    write(line);
    output.write('\n');
    output.flush();
  }

  private void write(String text) throws IOException {
    output.write(text.getBytes(StandardCharsets.UTF_8));
  }
}
