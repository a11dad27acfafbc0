openapi: 3.1.0
info:
  title: Foyer
  version: "1"
  summary: The routes that programs call.
  description: |
    Paths are under the public URL, and `/auth/O2/` is the same as `/auth/o2/`. A POST takes a form or JSON. An unknown
    parameter is ignored, an empty one counts as absent, and a repeated one is `invalid_request`. Later releases may add
    fields to an answer, and an operator's scope may add claims. A login begins in the browser, at `/ap/oa`, which protocol.md describes.
  license: { name: MIT, identifier: MIT }
servers:
  - url: http://127.0.0.1:4000

paths:
  /auth/o2/token:
    post:
      operationId: requestTokens
      summary: Get tokens
      security: &asClient [{ clientSecret: [] }, {}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded: &tokenRequest { schema: { $ref: "#/components/schemas/TokenRequest" } }
          application/json: *tokenRequest
      responses:
        "200":
          description: The tokens.
          headers: &headers
            x-amzn-RequestId: { $ref: "#/components/headers/RequestId" }
            Cache-Control: { $ref: "#/components/headers/NoStore" }
          content: { application/json: { schema: { $ref: "#/components/schemas/Tokens" } } }
        "400": &refused { $ref: "#/components/responses/Refused" }
        "401": &unknownClient { $ref: "#/components/responses/UnknownClient" }
        default: &failed { $ref: "#/components/responses/Failed" }

  /auth/o2/create/codepair:
    post:
      operationId: createCodePair
      summary: Start a device's login
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded: &codePairRequest
            schema:
              type: object
              required: [client_id]
              properties:
                client_id: { type: string }
                scope: { $ref: "#/components/schemas/Scope" }
                scope_data: { type: string, description: 'JSON such as `{"postal_code":{"essential":false}}`.' }
                resource: { type: string }
                response_type: { const: device_code }
          application/json: *codePairRequest
      responses:
        "200":
          description: Show the user code and the address, and poll the token endpoint.
          headers: *headers
          content: { application/json: { schema: { $ref: "#/components/schemas/CodePair" } } }
        "400": *refused
        "401": *unknownClient
        default: *failed

  /auth/o2/par:
    post:
      operationId: pushAuthorizationRequest
      summary: Send a login's request ahead of the browser (RFC 9126)
      security: *asClient
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded: &pushedRequest
            schema:
              type: object
              description: It takes every parameter of `/ap/oa`, and the client's credentials.
              required: [redirect_uri, response_type]
              properties:
                redirect_uri: { type: string }
                response_type: { type: string }
                scope: { $ref: "#/components/schemas/Scope" }
          application/json: *pushedRequest
      responses:
        "201":
          description: Send the browser to `/ap/oa` with `client_id` and this `request_uri`.
          headers: *headers
          content:
            application/json:
              schema:
                type: object
                required: [request_uri, expires_in]
                properties:
                  request_uri: { type: string, format: uri }
                  expires_in: { type: integer, description: Seconds. }
        "400": *refused
        "401": *unknownClient
        default: *failed

  /auth/o2/register:
    post:
      operationId: registerClient
      summary: Register a client (RFC 7591), under `--self-registration open`
      requestBody: &metadataRequest
        required: true
        content: { application/json: { schema: { type: object, description: self-registration.md has the fields. } } }
      responses:
        "201": &registration { $ref: "#/components/responses/Registration" }
        "400": *refused
        default: *failed

  /auth/o2/register/{clientId}:
    get:
      operationId: readRegistration
      summary: Read a registration (RFC 7592), with its `registration_access_token`
      security: [{ bearer: [] }]
      parameters: &clientId [{ name: clientId, in: path, required: true, schema: { type: string } }]
      responses:
        "200": *registration
        "401": &badBearer { $ref: "#/components/responses/BadBearer" }
        default: *failed
    put:
      operationId: replaceRegistration
      summary: Replace its metadata
      security: [{ bearer: [] }]
      parameters: *clientId
      requestBody: *metadataRequest
      responses:
        "200": *registration
        "401": *badBearer
        default: *failed
    delete:
      operationId: deleteRegistration
      summary: Delete it, with its tokens
      security: [{ bearer: [] }]
      parameters: *clientId
      responses:
        "204": { description: It is gone. }
        "401": *badBearer
        default: *failed

  /auth/o2/introspect:
    post:
      operationId: introspectToken
      summary: Ask whether a token is active (RFC 7662)
      security: *asClient
      requestBody: &aboutToken { $ref: "#/components/requestBodies/AboutToken" }
      responses:
        "200":
          description: A token that is not the caller's to ask about is not active.
          headers: *headers
          content: { application/json: { schema: { $ref: "#/components/schemas/Introspection" } } }
        "400": *refused
        "401": *unknownClient
        default: *failed

  /auth/o2/revoke:
    post:
      operationId: revokeToken
      summary: End the login that a token belongs to (RFC 7009)
      security: *asClient
      requestBody: *aboutToken
      responses:
        "200": &ended { $ref: "#/components/responses/Ended" }
        "400": *refused
        "401": *unknownClient
        default: *failed

  /auth/relyingPartyLogout:
    post:
      operationId: logOut
      summary: End the login that a token belongs to, as LWA's mobile clients do
      requestBody:
        required: true
        content:
          application/json: &logoutRequest
            schema:
              type: object
              required: [token]
              properties:
                token: { type: string, description: "An access token, also an expired one, or a refresh token." }
                token_type: { const: bearer }
          application/x-www-form-urlencoded: *logoutRequest
      responses:
        "200": *ended
        "400": *refused
        default: *failed

  /user/profile:
    get:
      operationId: readProfile
      summary: Read the profile
      security: &withAccessToken [{ bearer: [] }, { tokenHeader: [] }, { tokenInQuery: [] }]
      responses:
        "200":
          description: A field outside the scope, or one that the user never gave, is left out.
          headers: *headers
          content: { application/json: { schema: { $ref: "#/components/schemas/Profile" } } }
        "400": *refused
        "401": &lacksScope { $ref: "#/components/responses/LacksScope" }
        default: *failed

  /ap/user/profile:
    get:
      operationId: readOlderProfile
      summary: Read the profile in LWA's older form
      security: *withAccessToken
      responses:
        "200":
          description: The same fields, under other names.
          headers: *headers
          content: { application/json: { schema: { $ref: "#/components/schemas/OlderProfile" } } }
        "400": *refused
        "401": *lacksScope
        default: *failed

  /auth/o2/tokeninfo:
    get:
      operationId: readTokenInfo
      summary: Learn which client a token was issued to
      security: *withAccessToken
      responses:
        "200":
          description: Trust the token only if `aud` is your client id.
          headers: *headers
          content: { application/json: { schema: { $ref: "#/components/schemas/TokenInfo" } } }
        "400": *refused
        default: *failed

  /auth/o2/userinfo:
    get:
      operationId: readUserinfo
      summary: Read the profile as OpenID Connect claims
      security: [{ bearer: [] }]
      responses:
        "200": &claims { $ref: "#/components/responses/Claims" }
        "401": *badBearer
        "403": *lacksScope
        default: *failed
    post:
      operationId: postUserinfo
      summary: The same, with the token in the header or in the body
      security: [{ bearer: [] }, {}]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: { type: object, properties: { access_token: { type: string } } }
      responses:
        "200": *claims
        "401": *badBearer
        "403": *lacksScope
        default: *failed

  /.well-known/openid-configuration:
    get:
      operationId: readOpenIdConfiguration
      summary: OpenID Connect Discovery
      responses:
        "200": &metadata { $ref: "#/components/responses/Metadata" }
        default: *failed

  /.well-known/oauth-authorization-server:
    get:
      operationId: readServerMetadata
      summary: The same document, where RFC 8414 puts it
      responses:
        "200": *metadata
        default: *failed

  /.well-known/jwks.json:
    get:
      operationId: readKeySet
      summary: The keys that verify ID tokens and API keys
      responses:
        "200":
          description: Newest first.
          headers: *headers
          content: { application/json: { schema: { $ref: "#/components/schemas/KeySet" } } }
        default: *failed

  /healthz:
    get:
      operationId: checkHealth
      summary: Whether the process is up
      responses:
        "200":
          description: It is.
          content:
            application/json: { schema: { type: object, required: [status], properties: { status: { const: ok } } } }

  /readyz:
    get:
      operationId: checkReadiness
      summary: Whether it can use the database
      responses:
        "200":
          description: It can.
          content:
            application/json: { schema: { type: object, required: [status], properties: { status: { const: ready } } } }
        default: *failed

  /auth/doctor:
    get:
      operationId: describeRequest
      summary: Tells `foyer doctor` how a request arrived
      description: It is for that command alone, which signs a challenge with the installation's keys.
      responses:
        "200":
          description: An empty object, or for a signed challenge an answer that only those keys open.
          content:
            application/json: { schema: { type: object, properties: { sealed: { type: string } } } }

components:
  securitySchemes:
    clientSecret:
      type: http
      scheme: basic
      description: The client id and secret. They may be sent in the body instead.
    bearer: { type: http, scheme: bearer }
    tokenHeader: { type: apiKey, in: header, name: x-amz-access-token }
    tokenInQuery: { type: apiKey, in: query, name: access_token, description: Refused in strict mode. }

  headers:
    RequestId:
      description: Finds the request in the operator's log.
      required: true
      schema: { type: string, format: uuid }
    NoStore: { required: true, schema: { const: no-store } }

  requestBodies:
    AboutToken:
      required: true
      content:
        application/x-www-form-urlencoded: &tokenQuestion
          schema:
            type: object
            required: [token]
            properties:
              token: { type: string }
              client_id: { type: string }
              client_secret: { type: string }
        application/json: *tokenQuestion

  responses:
    Ended:
      description: The login has ended, or had before.
      headers: *headers
      content: { application/json: { schema: { type: object, properties: {} } } }
    Registration:
      description: What was kept. Other fields of RFC 7591 come where they have a value.
      headers: *headers
      content:
        application/json:
          schema:
            type: object
            required: [client_id, registration_access_token, registration_client_uri, token_endpoint_auth_method]
            properties:
              client_id: { type: string }
              client_id_issued_at: { type: integer }
              client_secret: { type: string }
              client_secret_expires_at: { const: 0 }
              registration_access_token: { type: string }
              registration_client_uri: { type: string, format: uri }
              token_endpoint_auth_method: { type: string }
            patternProperties:
              _(uris|types)$: { type: array, items: { type: string } }
    Claims:
      description: A claim outside the scope is left out.
      headers: *headers
      content: { application/json: { schema: { $ref: "#/components/schemas/Claims" } } }
    Metadata:
      description: The endpoints, and what they support.
      headers: *headers
      content: { application/json: { schema: { $ref: "#/components/schemas/Metadata" } } }
    Refused:
      description: The request, its code or its token is refused, or a device has to poll again.
      headers: *headers
      content: &error { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    UnknownClient:
      description: "`invalid_client`: the id or the secret is wrong, or the application is suspended."
      headers: *headers
      content: *error
    BadBearer:
      description: The access token is missing or refused.
      headers: &challenge
        x-amzn-RequestId: { $ref: "#/components/headers/RequestId" }
        WWW-Authenticate: { required: true, schema: { type: string, pattern: "^Bearer " } }
      content: *error
    LacksScope:
      description: "`insufficient_scope`: the token is good, but not for this."
      headers: *challenge
      content: *error
    Failed:
      description: |
        A limit (408, 413, 429, 431), a fault (500), an outage (503), or another refusal. Keep your tokens, and heed
        `Retry-After`.
      headers:
        x-amzn-RequestId: { $ref: "#/components/headers/RequestId" }
        Retry-After: { schema: { type: string, pattern: "^[0-9]+$" } }
      content: *error

  schemas:
    Scope: { type: string, maxLength: 1000, description: Names with spaces between them. }
    UserId:
      type: string
      pattern: '^[a-z0-9]+\.account\.[A-Z0-9]{28}$'
      description: One for each user and company, for good.

    TokenRequest:
      type: object
      required: [grant_type]
      properties:
        grant_type:
          enum:
            - authorization_code
            - refresh_token
            - client_credentials
            - device_code
            - urn:ietf:params:oauth:grant-type:device_code
        client_id: { type: string, description: Unless sent by HTTP Basic. LWA's `device_code` grant needs none. }
        client_secret: { type: string, description: For web clients. }
        client_assertion: { type: string, description: "In place of the secret, wherever that is taken." }
        client_assertion_type: { const: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer" }
        code: { type: string, description: For `authorization_code`. }
        redirect_uri: { type: string, description: "For `authorization_code`: exactly as in the request." }
        code_verifier: { type: string, description: "For `authorization_code`, if the request had a challenge." }
        refresh_token: { type: string, description: For `refresh_token`. }
        scope: { $ref: "#/components/schemas/Scope", description: "For `client_credentials`, or to narrow a refresh." }
        resource: { type: string, description: The API that the access token is for (RFC 8707). }
        device_code: { type: string, description: For both device grants. }
        user_code: { type: string, description: For LWA's `device_code` grant. }
        appIdentifier: { type: string, description: What a mobile app says about itself. }

    Tokens:
      type: object
      required: [access_token, token_type, expires_in, scope]
      properties:
        access_token:
          anyOf:
            - { type: string, pattern: '^(At(za|c)\||fy[ac]_)', minLength: 350, maxLength: 2048 }
            - { type: string, pattern: ^eyJ, description: For an API that takes JWTs. }
        token_type: { enum: [bearer, DPoP] }
        expires_in: { type: integer, description: Seconds. }
        scope: { $ref: "#/components/schemas/Scope" }
        refresh_token:
          type: string
          pattern: '^(Atzr\||fyr_)'
          maxLength: 2048
          description: Not for `client_credentials`, or for a web client that sent no secret.
        id_token: { type: string, description: With the `openid` scope. }

    CodePair:
      type: object
      required: [device_code, user_code, verification_uri, verification_uri_complete, expires_in, interval]
      properties:
        device_code: { type: string }
        user_code: { type: string, pattern: "^[A-Z]{6}([A-Z]{2})?$" }
        verification_uri: { type: string, format: uri }
        verification_uri_complete: { type: string, format: uri }
        expires_in: { type: integer, description: Seconds. }
        interval: { type: integer, description: Seconds between polls. }

    Introspection:
      type: object
      required: [active]
      description: The other fields come only with an active token.
      properties:
        active: { type: boolean }
        token_use: { enum: [access, refresh, client] }
        token_type: { enum: [bearer, DPoP] }
        cnf: { type: object, properties: { jkt: { type: string } } }
        aud: { type: string, description: The API that it is for. }
        scope: { $ref: "#/components/schemas/Scope" }
        client_id: { type: string }
        app_id: { type: string }
        sub: { $ref: "#/components/schemas/UserId" }
        account_id: { type: string, description: "The user's one id, for the operator's own APIs alone." }
        iss: { type: string, format: uri }
        iat: { type: integer, description: Seconds since the epoch. }
        exp: { type: integer, description: Seconds since the epoch. }

    Profile:
      type: object
      required: [user_id]
      properties:
        user_id: { $ref: "#/components/schemas/UserId" }
        name: { type: string }
        email: { type: string }
        postal_code: { type: string }

    OlderProfile:
      type: object
      required: [Request-Id, Profile]
      properties:
        Request-Id: { type: string, format: uuid }
        Profile:
          type: object
          required: [CustomerId]
          properties:
            CustomerId: { $ref: "#/components/schemas/UserId" }
            Name: { type: string }
            PrimaryEmail: { type: string }
            PostalCode: { type: string }

    TokenInfo:
      type: object
      required: [iss, user_id, aud, app_id, exp, iat]
      properties:
        iss: { type: string, format: uri }
        user_id: { $ref: "#/components/schemas/UserId" }
        aud: { type: string, description: The client id. }
        app_id: { type: string }
        exp: { type: integer, minimum: 1, description: The seconds left. }
        iat: { type: integer, description: Seconds since the epoch. }

    Claims:
      type: object
      required: [sub]
      properties:
        sub: { $ref: "#/components/schemas/UserId" }
        name: { type: string }
        email: { type: string }
        email_verified: { type: boolean }
        preferred_username: { type: string }
        nickname: { type: string }
        given_name: { type: string }
        family_name: { type: string }
        picture: { type: string, format: uri }
        postal_code: { type: string }

    Metadata:
      type: object
      required: [issuer, authorization_endpoint, token_endpoint, userinfo_endpoint, jwks_uri]
      properties:
        issuer: { type: string, format: uri }
        jwks_uri: { type: string, format: uri }
      patternProperties:
        _endpoint$: { type: string, format: uri }
        _supported$: { anyOf: [{ type: boolean }, { type: array, items: { type: string } }] }

    KeySet:
      type: object
      required: [keys]
      properties:
        keys:
          type: array
          items:
            type: object
            required: [kty, kid, alg, use, "n", e]
            properties:
              kty: { const: RSA }
              kid: { type: string }
              alg: { const: RS256 }
              use: { const: sig }
              "n": { type: string }
              e: { type: string }

    Error:
      type: object
      required: [error, error_description, error_uri, request_id]
      properties:
        error: { type: string, description: One of the codes in protocol.md. }
        error_description: { type: string, pattern: "^[ -~]+$" }
        error_uri: { type: string, format: uri, description: A page of remedies. }
        request_id: { type: string, format: uuid }
