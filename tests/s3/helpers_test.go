// Package s3 tests package s3fs and the program against a server on loopback.
package s3

import (
	"context"
	"math/rand/v2"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/aws/retry"
	"github.com/aws/aws-sdk-go-v2/config"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/s3fs"
	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

const (
	root = "s3://" + s3test.Bucket + "/"
	mib  = 1 << 20
)

// startServer also points this process's AWS settings at it, and at nothing else.
func startServer(t *testing.T) *s3test.Server {
	t.Helper()
	s := s3test.Start()
	t.Cleanup(s.Close)
	for _, v := range os.Environ() {
		if name, _, _ := strings.Cut(v, "="); strings.HasPrefix(name, "AWS_") {
			t.Setenv(name, "") // so that it is put back
			os.Unsetenv(name)
		}
	}
	for _, v := range s.Environ() {
		if name, value, _ := strings.Cut(v, "="); strings.HasPrefix(name, "AWS_") {
			t.Setenv(name, value)
		}
	}
	return s
}

// newClient makes three attempts at each request, with no pause between them.
func newClient(t *testing.T, ctx context.Context) *s3fs.Client {
	t.Helper()
	noPause := retry.BackoffDelayerFunc(func(int, error) (time.Duration, error) { return 0, nil })
	retryer := func() aws.Retryer {
		return retry.NewStandard(func(o *retry.StandardOptions) { o.Backoff = noPause })
	}
	cfg, err := config.LoadDefaultConfig(ctx, config.WithRetryer(retryer), config.WithRetryMaxAttempts(3))
	testkit.NoError(t, err)
	c := s3fs.New(ctx, cfg)
	t.Cleanup(func() { c.Close() })
	return c
}

func folder(t *testing.T, c *s3fs.Client, prefix string) imf.Folder {
	t.Helper()
	f, err := c.Folder(root + prefix)
	testkit.NoError(t, err)
	return f
}

func noise(size int) []byte {
	data := make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func sample(name string) string { return testkit.Repo("samples", name) }

func isObjectRead(r *http.Request) bool { return r.Method == http.MethodGet && s3test.KeyOf(r) != "" }

func failAll(status int, code string) s3test.Hook {
	return func(w http.ResponseWriter, _ *http.Request, _ http.Handler) { s3test.Fail(w, status, code) }
}

// hangUp breaks the connection with no answer.
func hangUp(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) }

func isFirstAttempt(r *http.Request) bool {
	return strings.Contains(r.Header.Get("Amz-Sdk-Request"), "attempt=1")
}

func denyListing(w http.ResponseWriter, r *http.Request, store http.Handler) {
	if s3test.KeyOf(r) == "" {
		s3test.Fail(w, http.StatusForbidden, "AccessDenied")
		return
	}
	store.ServeHTTP(w, r)
}
