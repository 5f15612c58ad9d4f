import static com.github.tomakehurst.wiremock.client.WireMock.*;

import com.github.tomakehurst.wiremock.client.HttpAdminClient;
import com.github.tomakehurst.wiremock.common.Metadata;
import com.github.tomakehurst.wiremock.stubbing.StubImport;
import com.github.tomakehurst.wiremock.stubbing.StubMapping;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.Callable;

/** Does what a WireMock suite does, against each port in turn, and prints what it saw. */
public final class WireMockClient {
  private static int port;

  public static void main(String[] ports) throws Exception {
    for (String given : ports) {
      port = Integer.parseInt(given);
      configureFor("127.0.0.1", port);
      System.out.println("== server");
      stubs();
      requests();
      scenarios();
      rest();
      // These come last, because the real WireMock deletes the files of the mappings that they remove.
      imports();
    }
  }

  private static void stubs() throws Exception {
    reset();
    int onDisk = listAllStubMappings().getMeta().total;
    UUID id = UUID.randomUUID();
    stubFor(get("/a").withId(id).willReturn(okJson("{\"n\":1}")));
    StubMapping newer = stubFor(get(urlPathEqualTo("/a")).willReturn(ok("newer")));
    show("newest wins", () -> send("/a", null));
    editStub(get("/a").withId(id).willReturn(ok("edited")));
    show("an edit keeps its place", () -> send("/a", null));
    removeStub(newer);
    show("after a removal", () -> send("/a", null));
    show("read back", () -> getSingleStubMapping(id).getResponse().getBody());
    show("added", () -> listAllStubMappings().getMappings().size() - onDisk);
    show("unknown id", () -> getSingleStubMapping(UUID.randomUUID()));
    stubFor(get(urlMatching("/rank/.*")).willReturn(ok("added")));
    show("priority on disk", () -> send("/rank/first", null) + " " + send("/rank/exact", null));
    stubFor(get("/m").withMetadata(Metadata.metadata().attr("team", "feed")).willReturn(ok()));
    show("by metadata", () -> findStubsByMetadata(matchingJsonPath("$.team", equalTo("feed"))).size());
    removeStubsByMetadata(matchingJsonPath("$.team", equalTo("feed")));
    show("removed by metadata", () -> send("/m", null));
    resetToDefault();
    show("back to disk", () -> send("/rank/first", null) + " " + send("/a", null));
  }

  private static void requests() throws Exception {
    reset();
    stubFor(post(urlPathEqualTo("/p")).withRequestBody(matchingJsonPath("$.t")).willReturn(created().withBody("made")));
    send("/p?x=1&x=2", "{\"t\":1}");
    send("/p", "{\"t\":2}");
    send("/p", "{}");
    verify(3, postRequestedFor(urlPathEqualTo("/p")));
    verify(postRequestedFor(urlPathEqualTo("/p")).withRequestBody(equalToJson("{\"t\":2}")));
    show("found", () -> findAll(postRequestedFor(anyUrl())).stream().map(r -> r.getUrl() + r.getBodyAsString()).toList());
    show("query", () -> findAll(postRequestedFor(anyUrl())).get(0).queryParameter("x").values());
    show("events", () -> getAllServeEvents().stream().map(e -> e.getWasMatched() + " " + e.getResponse().getStatus()).toList());
    show("event's stub", () -> getAllServeEvents().get(1).getStubMapping().getRequest().getUrlPath());
    show("unmatched", () -> findUnmatchedRequests().get(0).getBodyAsString());
    show("near miss", () -> findNearMissesForAllUnmatched().get(0).getStubMapping().getRequest().getUrlPath());
    show("near a request", () -> findNearMissesFor(findUnmatchedRequests().get(0)).get(0).getStubMapping().getRequest().getUrlPath());
    show("a failed verify", () -> {
      verify(getRequestedFor(urlEqualTo("/p")));
      return "passed";
    });
    removeServeEvents(postRequestedFor(urlEqualTo("/p?x=1&x=2")));
    removeServeEvent(getAllServeEvents().get(0).getId());
    show("left", () -> getAllServeEvents().size());
    resetAllRequests();
    verify(0, anyRequestedFor(anyUrl()));
  }

  private static void scenarios() {
    show("walk", () -> send("/door", null) + " " + send("/door", null));
    show("listed", () -> getAllScenarios().stream().map(s -> s.getName() + " " + s.getState() + new TreeSet<>(s.getPossibleStates())).toList());
    setScenarioState("door", "start");
    show("set", () -> send("/door", null));
    resetScenario("door");
    show("one reset", () -> send("/door", null));
    resetAllScenarios();
    show("all reset", () -> send("/door", null));
  }

  private static void imports() {
    UUID id = UUID.randomUUID();
    importStubs(StubImport.stubImport().stub(get("/i").withId(id).willReturn(ok("first"))).stub(get("/i").willReturn(ok("second"))));
    show("imported", () -> send("/i", null));
    importStubs(StubImport.stubImport().stub(get("/i").withId(id).willReturn(ok("again"))).ignoreExisting());
    show("ignored", () -> send("/i", null));
    importStubs(StubImport.stubImport().stub(get("/i").withId(id).willReturn(ok("again"))).deleteAllExistingStubsNotInImport());
    show("alone", () -> send("/i", null) + " " + listAllStubMappings().getMappings().size());
    removeAllMappings();
    show("none left", () -> send("/i", null));
  }

  private static void rest() {
    setGlobalFixedDelay(1);
    show("settings", () -> new HttpAdminClient("127.0.0.1", port).getGlobalSettings().getSettings().getFixedDelay());
    stubFor(get("/f").willReturn(ok().withBodyFile("hello.txt")));
    show("a body file", () -> send("/f", null));
    show("an invalid stub", () -> send("/__admin/mappings", "{\"request\":{\"uri\":\"/\"}}"));
    setGlobalFixedDelay(0);
    reset();
  }

  private static void show(String what, Callable<Object> action) {
    try {
      System.out.println(what + ": " + action.call());
    } catch (Exception | AssertionError failure) {
      System.out.println(what + ": " + failure.getClass().getSimpleName());
    }
  }

  private static String send(String path, String body) throws IOException {
    var connection = (HttpURLConnection) URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
    if (body != null) {
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", "application/json");
      connection.getOutputStream().write(body.getBytes(StandardCharsets.UTF_8));
    }
    int status = connection.getResponseCode();
    return status >= 400 ? String.valueOf(status) : new String(connection.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }
}
