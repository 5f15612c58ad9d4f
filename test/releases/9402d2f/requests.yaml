# What is sent to each folder of stubs, in order. answers.json holds what the release answered.
# $ACCESS, $REFRESH and $ETAG stand for the latest that an answer held.
fixtures:
  - GET /route/1
  - POST /route/1
  - POST /route?draft=1
  - POST /route?draft=0
  - DELETE /prefix/a/b
  - PATCH /method
  - GET /method
  - GET https://api.example.test/scheme
  - GET http://api.example.test/scheme
  - GET http://cdn.example.test/host
  - GET /host
  - GET http://api.example.test/site
  - GET http://cdn.example.test/site
  - GET http://api.example.test:8443/port
  - GET /port
  - GET /client
  - GET /path/12
  - GET /path/x
  - GET /url?a=1&b=2
  - GET /url?b=2&a=1
  - GET /params/7
  - GET /params/8
  - GET /query?a=1
  - GET /query?a=2
  - GET /query?a=1&b=2
  - { send: GET /headers, headers: { X-Club: clay } }
  - { send: GET /headers, headers: { X-Club: grass } }
  - { send: GET /headers, headers: { X-Club: clay, X-Not: here } }
  - { send: GET /cookies, headers: { Cookie: a=1; theme=dim } }
  - { send: GET /cookies, headers: { Cookie: theme=light } }
  - GET /all?a=xy
  - GET /all?a=xz
  - GET /includes?a=3&a=2&a=1
  - GET /includes?a=1
  - GET /exactly?a=2&a=1
  - GET /exactly?a=3&a=2&a=1
  - { send: POST /body, body: "one\r\ntwo" }
  - { send: POST /body, body: one two }
  - { send: POST /base64, body: "\x01\x02\x03" }
  - { send: POST /base64, body: "\x01\x02" }
  - { send: POST /json, body: '{"id":4,"draft":false,"more":1}' }
  - { send: POST /json, body: '{"id":"4","draft":false}' }
  - { send: POST /loose-json, body: '{"a":[2,1],"more":1}' }
  - { send: POST /loose-json, body: '{"a":[2]}' }
  - { send: POST /json-path, body: '{"a":{"b":3}}' }
  - { send: POST /json-path, body: '{"a":{"b":4}}' }
  - { send: POST /jayway, body: '{"a":[{"b":3}]}' }
  - { send: POST /jayway, body: '{"a":[{"b":2}]}' }
  - { send: POST /form, headers: &form { Content-Type: application/x-www-form-urlencoded }, body: a=1 }
  - { send: POST /form, headers: *form, body: a=2 }
  - { send: POST /form, headers: *form, body: a=1&b=2 }
  - { send: POST /whole-form, headers: *form, body: a=x&a=y }
  - { send: POST /whole-form, headers: *form, body: a=x }
  - send: POST /multipart
    headers: &parts { Content-Type: multipart/form-data; boundary=B }
    body: "--B\r\nContent-Disposition: form-data; name=\"photo\"; filename=\"a.txt\"\r\nContent-Type: text/plain\r\n\r\nace\r\n--B--\r\n"
  - send: POST /multipart
    headers: *parts
    body: "--B\r\nContent-Disposition: form-data; name=\"photo\"; filename=\"b.txt\"\r\nContent-Type: text/plain\r\n\r\nace\r\n--B--\r\n"
  - send: POST /multipart
    headers: *parts
    body: "--B\r\nContent-Disposition: form-data; name=\"photo\"; filename=\"a.txt\"\r\nContent-Type: text/plain\r\n\r\nace\r\n--B\r\nContent-Disposition: form-data; name=\"b\"\r\n\r\nlet\r\n--B--\r\n"
  - GET /cart
  - POST /cart
  - GET /cart
  - GET /ranked/exact
  - GET /ranked/exact

  - GET /newest/exact
  - GET /newest/exact
  - GET /head
  - GET /text
  - GET /bytes
  - GET /payload
  - GET /minified
  - GET /files/greeting.txt?name=Ada
  - GET /files/raw.bin
  - PUT /template/7
  - GET /wiremock
  - GET /cached
  - { send: GET /cached, headers: { If-None-Match: $ETAG } }
  - GET /etag
  - GET /modified
  - GET /sequence
  - GET /sequence
  - GET /sequence
  - GET /sequence
  - { send: GET /delay, atLeastMs: 70 }
  - { send: GET /delay, atLeastMs: 70 }
  - { send: GET /delay, atLeastMs: 70 }
  - { send: GET /body-delay, atLeastMs: 70 }
  - { send: GET /throttle, atLeastMs: 70 }
  - { send: POST /upload, body: '123456', atLeastMs: 70 }
  - { send: GET /dribble, atLeastMs: 70 }
  - GET /chunks
  - { send: GET /gzip, headers: { Accept-Encoding: gzip } }
  - GET /gzip
  - GET /gzip
  - GET /faults
  - GET /faults
  - GET /faults
  - GET /faults
  - GET /faults
  - GET /faults
  - GET /faults

  - GET /me
  - GET /.well-known/oauth-authorization-server
  - { send: POST /login, headers: *form, body: email=reader&password=wrong&client_id=kiosk&client_secret=front-desk }
  - { send: POST /login, headers: *form, body: grant_type=client_credentials&client_id=kiosk&client_secret=wrong }
  - { send: POST /login, headers: *form, body: grant_type=client_credentials&client_id=kiosk&client_secret=front-desk }
  - { send: POST /posts, headers: &token { X-Auth: Bearer $ACCESS } }
  - { send: POST /login, headers: *form, body: email=reader&password=open-sesame&client_id=kiosk&client_secret=front-desk }
  - { send: GET /me, headers: *token }
  - { send: POST /logout, headers: *form, body: token=$ACCESS&client_id=kiosk&client_secret=front-desk }
  - { send: GET /me, headers: *token }
  - { send: POST /login, headers: *form, body: email=coach&password=second-serve&client_id=kiosk&client_secret=front-desk }
  - { send: POST /posts, headers: *token }
  - &renew { send: POST /renew, forget: true, headers: *form, body: renew=$REFRESH&client_id=kiosk&client_secret=front-desk }
  - *renew
  - { send: GET /me, headers: *token, advanceSeconds: 400 }
  - { <<: *renew, advanceSeconds: 1000 }

# These were sent through `backcourt record`, too.
recording:
  - GET /feed?page=1
  - { send: GET /feed?page=1, headers: { If-None-Match: $ETAG } }
  - GET /feed?page=2
  - GET /score
  - GET /score
  - GET /score
  - GET /photo.png
  - GET /rules
  - GET /moved
  - { send: POST /posts, headers: { Content-Type: application/json }, body: '{"text":"Deuce"}' }
  - { send: POST /session, headers: *form, body: user=reader&password=open-sesame }
