package dev.backcourt.probe;

import android.util.Log;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.json.JSONArray;
import org.json.JSONException;
import org.json.JSONObject;

/** The one connection to the harness: a line of JSON each way per command. docs/architecture.md has the protocol. */
final class ControlLine implements EventLog.Output {
  /** How far logcat may lag behind the app while the harness asks for nothing. */
  private static final int WRITE_EVERY_MS = 250;

  private final Address address;
  private long writtenAtNanos = System.nanoTime();
  private Socket socket;
  private BufferedReader input;
  private Writer output;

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
    startThread(new Runnable() {
      @Override
      public void run() {
        handshake.run();
        if (input != null) serve();
      }
    });
    return handshake.get();
  }

  @Override
  public void write(String line) {
    Log.i(Probe.TAG, line);
  }

  @Override
  public void backlog() {
    sendFromAnyThread("{\"type\":\"backlog\"}");
  }

  /** Hands over what the harness may lack, as the process is about to end. */
  Thread flush() {
    return sendFromAnyThread("{\"type\":\"flush\",\"events\":" + EventLog.SHARED.from(1) + "}");
  }

  private Settings shakeHands() throws IOException, JSONException {
    socket = address.connect(address.port, "control");
    socket.setSoTimeout(Address.TIMEOUT_MS);
    input = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
    output = new BufferedWriter(new OutputStreamWriter(socket.getOutputStream(), StandardCharsets.UTF_8));
    send(new JSONObject().put("v", 1).put("type", "hello").toString());
    String answer = input.readLine();
    if (answer == null) throw new IOException("the harness closed the control line");
    socket.setSoTimeout(WRITE_EVERY_MS);

    JSONObject fields = new JSONObject(answer);
    int proxyPort = fields.getInt("proxyPort");
    if (fields.optString("command").equals("reach")) {
      send(new JSONObject().put("id", fields.getInt("id")).put("result", address.reach(proxyPort)).toString());
      return Settings.withoutHarness();
    }
    String run = fields.getString("run");
    WallClock.set(fields.getLong("nowMs"));
    EventLog.SHARED.open(run, fields.getLong("epochMs"), this);
    new Event("start").emit();
    boolean relayed = !address.token.isEmpty();
    if (relayed) proxyPort = Relay.start(address, proxyPort);
    return new Settings(run, relayed ? Relay.HOST : address.host, proxyPort, fields.getInt("mockPort"), fields.getString("ca"));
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
        writeEvents();
      }
    }
  }

  private void writeEvents() {
    EventLog.SHARED.write();
    writtenAtNanos = System.nanoTime();
  }

  private String execute(JSONObject command) throws JSONException, InterruptedException {
    String name = command.getString("command");
    if (name.equals("clock")) {
      WallClock.set(command.getLong("nowMs"));
      return "null";
    }
    if (name.equals("resend")) {
      EventLog.SHARED.acknowledge(command.getInt("from") - 1);
      return EventLog.SHARED.from(command.getInt("from")).toString();
    }
    long askedAt = EventLog.SHARED.timeOf(System.nanoTime());
    EventLog.SHARED.acknowledge(command.getInt("have"));
    Set<String> held = new HashSet<>();
    JSONArray tags = command.getJSONArray("held");
    for (int i = 0; i < tags.length(); i++) held.add(tags.getString(i));
    int waitMs = command.getInt("waitMs");
    String busy = Barrier.await(held, waitMs);
    int last = EventLog.SHARED.last();
    boolean willCollect = busy == null || waitMs == 0;
    if (willCollect || System.nanoTime() - writtenAtNanos > WRITE_EVERY_MS * 1000000L) writeEvents();
    return new JSONObject().put("last", last).put("askedAt", askedAt).putOpt("busy", busy).toString();
  }

  private synchronized void send(String line) throws IOException {
    output.write(line);
    output.write('\n');
    output.flush();
  }

  private Thread sendFromAnyThread(final String line) {
    return startThread(new Runnable() {
      @Override
      public void run() {
        try {
          send(line);
        } catch (IOException closed) {
          // The harness reports a closed line itself.
        }
      }
    });
  }

  private static Thread startThread(Runnable work) {
    Thread thread = new Thread(work, "backcourt-control");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
