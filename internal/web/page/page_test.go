package page

import (
	"bufio"
	"context"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"eden/life"
)

func TestOtherSitesAreKeptOut(t *testing.T) {
	for _, c := range []struct {
		host, header, value string
		want                int
	}{
		{"localhost:3023", "Sec-Fetch-Site", "same-origin", http.StatusOK},
		{"127.0.0.1:3023", "Origin", "http://127.0.0.1:3023", http.StatusOK},
		{"rebound.example:3023", "Sec-Fetch-Site", "same-origin", http.StatusForbidden},
		{"localhost:3023", "Sec-Fetch-Site", "cross-site", http.StatusForbidden},
		{"localhost:3023", "Sec-Fetch-Site", "same-site", http.StatusForbidden},
		{"localhost:3023", "Origin", "http://localhost:8080", http.StatusForbidden},
		{"localhost:3023", "Origin", "null", http.StatusForbidden},
		{"localhost:3023", "Content-Type", "text/plain", http.StatusUnsupportedMediaType},
	} {
		request := httptest.NewRequest(http.MethodPost, "/api/ask", strings.NewReader(`{"task": "word", "text": "a"}`))
		request.Host = c.host
		request.Header.Set("Content-Type", "application/json")
		request.Header.Set(c.header, c.value)
		reply := httptest.NewRecorder()
		New(1).ServeHTTP(reply, request)
		answered := strings.Contains(reply.Body.String(), "frames")
		if reply.Code != c.want || answered != (c.want == http.StatusOK) || reply.Header().Get("X-Frame-Options") != "DENY" {
			t.Errorf("%+v: got %d, %s", c, reply.Code, reply.Body)
		}
	}
}

func TestLeavingStopsTheWork(t *testing.T) {
	server := httptest.NewServer(New(1))
	defer server.Close() // It waits for the handler, so endless work would hang the test.
	rows := strings.Repeat(`"OOOOOOOO.OOOOOOO..OOOOOOO.OOOO",`, 30)
	body := `{"task": "nearest", "generations": 5, "frames": [[` + strings.TrimSuffix(rows, ",") + `]]}`
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	request := must(http.NewRequestWithContext(ctx, http.MethodPost, server.URL+"/api/ask", strings.NewReader(body)))
	request.Header.Set("Content-Type", "application/json")
	reply, err := server.Client().Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = reply.Body.Close() }()
	if first := must(bufio.NewReader(reply.Body).ReadString('\n')); !strings.Contains(first, `"doing"`) {
		t.Errorf("the first answer is %s", first)
	}
}

func TestThePageOffersEveryFormat(t *testing.T) {
	page := string(must(static.ReadFile("static/index.html")))
	for _, format := range life.Formats() {
		if !strings.Contains(page, "<option>"+format+"</option>") {
			t.Errorf("%s is missing", format)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
