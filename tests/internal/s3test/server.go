// Package s3test runs an S3 server on loopback that counts what it serves, and
// fails or slows requests on demand. It is gofakes3, with the parts of S3's
// protocol that gofakes3 leaves out.
package s3test

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/johannesboyne/gofakes3"
)

// Bucket is the server's only bucket, and Secret the dummy key that signs for it.
const (
	Bucket = "masters"
	Secret = "dummy-secret-key"
)

// A Hook stands between the client and the store. It may pass the request on.
type Hook func(w http.ResponseWriter, r *http.Request, store http.Handler)

// A Request is one that the server got.
type Request struct {
	Method string
	Key    string
	Query  string
	Sent   int64 // the bytes of the answer's body
}

// A Server is an S3 store on loopback. It must be closed.
type Server struct {
	*httptest.Server
	*Store
	fake http.Handler

	mu       sync.Mutex
	hook     Hook
	requests []*Request
}

// Start starts a server whose bucket is empty.
func Start() *Server {
	s := &Server{Store: newStore()}
	s.fake = gofakes3.New(s.Store.backend, gofakes3.WithTimeSource(clock()), gofakes3.WithTimeSkewLimit(0)).Server()
	s.Server = httptest.NewUnstartedServer(http.HandlerFunc(s.serve))
	s.Config.ErrorLog = log.New(io.Discard, "", 0) // of clients that hang up, as ours do on purpose
	s.Server.Start()
	return s
}

// Environ returns the process's environment with its AWS settings replaced, so
// that an SDK reaches this server and no other address.
func (s *Server) Environ() []string {
	isAWS := func(v string) bool { return strings.HasPrefix(v, "AWS_") }
	return append(slices.DeleteFunc(os.Environ(), isAWS),
		"AWS_ENDPOINT_URL="+s.URL,
		"AWS_ACCESS_KEY_ID=dummy",
		"AWS_SECRET_ACCESS_KEY="+Secret,
		"AWS_REGION=us-east-1",
		"AWS_CONFIG_FILE="+os.DevNull,
		"AWS_SHARED_CREDENTIALS_FILE="+os.DevNull,
		"AWS_EC2_METADATA_DISABLED=true",
	)
}

// SetHook makes every later request go through h, or straight to the store if h is nil.
func (s *Server) SetHook(h Hook) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.hook = h
}

// TakeRequests returns the requests since it was last called, and the bytes sent
// in answer to them.
func (s *Server) TakeRequests() (requests []Request, sent int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range s.requests {
		requests = append(requests, *r)
		sent += r.Sent
	}
	s.requests = nil
	return requests, sent
}

// MostOfATrackFile returns the most bytes that requests read of any one MXF file.
func MostOfATrackFile(requests []Request) (most int64) {
	byKey := map[string]int64{}
	for _, r := range requests {
		if strings.HasSuffix(strings.ToLower(r.Key), ".mxf") {
			byKey[r.Key] += r.Sent
			most = max(most, byKey[r.Key])
		}
	}
	return most
}

// KeyOf returns the key that a request is about, or "" for the bucket.
func KeyOf(r *http.Request) string {
	_, key, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	return key
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	request := &Request{Method: r.Method, Key: KeyOf(r), Query: r.URL.RawQuery}
	s.mu.Lock()
	s.requests = append(s.requests, request)
	hook := s.hook
	s.mu.Unlock()

	w = counter{w, s, request}
	if hook == nil {
		s.serveStore(w, r)
		return
	}
	hook(w, r, http.HandlerFunc(s.serveStore))
}

type counter struct {
	http.ResponseWriter
	server  *Server
	request *Request
}

func (c counter) Unwrap() http.ResponseWriter { return c.ResponseWriter }

func (c counter) Write(p []byte) (int, error) {
	c.server.mu.Lock()
	c.request.Sent += int64(len(p))
	c.server.mu.Unlock()
	return c.ResponseWriter.Write(p)
}

// Fail answers as S3 does with an error.
func Fail(w http.ResponseWriter, status int, code string) {
	w.Header().Set("Content-Type", "application/xml")
	w.WriteHeader(status)
	fmt.Fprintf(w, "<Error><Code>%s</Code><Message>signed with %s</Message></Error>", code, Secret)
}
