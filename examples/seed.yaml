# For trying Foyer on your own machine. This password and secret are public: never load them on a real server.
users:
  - email: sam@example.test
    password: maple-canoe-violin-58
    name: Sam Example
    postalCode: 02134

companies:
  - name: Example Company
    members: [sam@example.test]
    applications:
      - name: Example Shop
        privacyUrl: https://shop.example.test/privacy
        clients:
          - type: web
            id: example-web
            secret: example-secret-for-local-use-only
            returnUrls: [http://127.0.0.1/callback]
