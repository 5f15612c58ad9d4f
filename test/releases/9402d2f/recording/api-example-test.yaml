# Recorded from api.example.test.

backcourt: 1
stubs:
  - request:
      route: GET /feed
      query:
        page: "1"
      exactQuery: true
      site: api.example.test
    reply:
      headers:
        Cache-Control: max-age=60
        Content-Type: application/json; charset=utf-8
        ETag: '"6f6e1a4ab9aa80a5"'
      revalidate: etag
      json:
        posts:
          - Café

  - request:
      route: GET /feed
      query:
        page: "2"
      exactQuery: true
      site: api.example.test
    reply:
      headers:
        Content-Type: application/json; charset=utf-8
      expiresInSeconds: 600
      json:
        posts: []

  - request:
      route: GET /moved
      exactQuery: true
      site: api.example.test
    reply:
      status: 302
      headers:
        Location: /feed

  - request:
      route: GET /photo.png
      exactQuery: true
      site: api.example.test
    reply:
      headers:
        Content-Type: image/png
      fixture: api-example-test/get-photo.png

  - request:
      route: POST /posts
      exactQuery: true
      body:
        json:
          text: Deuce
      site: api.example.test
    reply:
      status: 201
      headers:
        Content-Type: application/json; charset=utf-8
      json:
        id: 5

  - request:
      route: GET /rules
      exactQuery: true
      site: api.example.test
    reply:
      headers:
        Content-Type: application/json; charset=utf-8
      fixture: api-example-test/get-rules.json
      minify: true

  - request:
      route: GET /score
      exactQuery: true
      site: api.example.test
    reply:
      - status: 503
      - headers:
          Content-Type: text/plain; charset=utf-8
        text: 15-0
      - headers:
          Content-Type: text/plain; charset=utf-8
        text: 30-0

  - request:
      route: POST /session
      exactQuery: true
      form:
        password:
          absent: false
        user: reader
      site: api.example.test
    reply:
      headers:
        Content-Type: application/json; charset=utf-8
        Set-Cookie: id=redacted
      json:
        access_token: redacted-access-token
