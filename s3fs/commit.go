package s3fs

import (
	"context"
	"errors"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"golang.org/x/sync/errgroup"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/stage"
)

const (
	requestsAtATime = 8

	// maxCopy is the most that S3 copies in one request.
	maxCopy = 5 << 30
)

// inParallel calls do for each item, and starts no more after a failure or once
// ctx is done.
func inParallel[T any](ctx context.Context, items []T, do func(T) error) error {
	g, ctx := errgroup.WithContext(ctx)
	g.SetLimit(requestsAtATime)
	for _, item := range items {
		g.Go(func() error {
			if err := context.Cause(ctx); err != nil {
				return err
			}
			return do(item)
		})
	}
	return g.Wait()
}

// A commit makes the uploads of a sink appear. S3 has no rename, so what they
// replace is first copied, and can then be put back.
type commit struct {
	*sink
	others []*upload
	last   []*upload // one, unless there are none at all

	mu      sync.Mutex
	backups []string // the keys of copies that stay
	spares  []string // and of those that do not
}

// Commit implements [imf.Sink].
func (s *sink) Commit(env imf.Env) error {
	// A guard or a reader may have taken a failed request for an absent file.
	if err := s.bucket.client.Err(); err != nil {
		return err
	}
	defer s.bucket.forget()
	split := max(len(s.uploads)-1, 0)
	c := &commit{sink: s, others: s.uploads[:split], last: s.uploads[split:]}
	if err := c.apply(); err != nil {
		if undoErr := c.undo(); undoErr != nil {
			return imf.Failf("%w", err).Advise("look at what is left in %s, as it could not be cleared", s.bucket.url(s.dir))
		}
		return err
	}
	c.removeSuperseded(env)
	return nil
}

func (c *commit) apply() error {
	ctx := c.bucket.client.ctx
	if c.backup != "" {
		if err := inParallel(ctx, c.retired, c.backUp); err != nil {
			return err
		}
	}
	if err := inParallel(ctx, c.others, c.keepSpare); err != nil {
		return err
	}
	if err := inParallel(ctx, c.others, (*upload).publish); err != nil {
		return err
	}
	return inParallel(ctx, c.last, (*upload).publish)
}

func (c *commit) backUp(name string) error {
	old, err := c.lookAt(path.Join(c.dir, name))
	if err != nil || old == nil {
		return err
	}
	return c.copyAside(old, path.Join(c.dir, c.backup, name), &c.backups)
}

func (c *commit) keepSpare(u *upload) error {
	if u.old == nil {
		return nil
	}
	u.spare = path.Join(c.dir, ".imf-tev-"+c.mark[:12]+".part", path.Base(u.key))
	return c.copyAside(u.old, u.spare, &c.spares)
}

// copyAside notes the copy first, since a request that fails may still make it.
func (c *commit) copyAside(old *entry, to string, copies *[]string) error {
	if old.size > maxCopy {
		return c.place(old.key).Failf("the object is past the limit of %d bytes for one that is replaced", int64(maxCopy)).
			Advise("write to another prefix")
	}
	c.mu.Lock()
	*copies = append(*copies, to)
	c.mu.Unlock()
	return c.copyObject(old.key, to, old.condition())
}

func (c *commit) copyObject(from, to string, ifMatch *string) error {
	// Stores differ on whether "+" is a space, and agree on these escapes.
	escaped := strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(from))
	_, err := c.bucket.client.transfers.CopyObject(c.steady, &s3.CopyObjectInput{
		Bucket:            &c.bucket.name,
		Key:               &to,
		CopySource:        aws.String(c.bucket.name + "/" + escaped),
		CopySourceIfMatch: ifMatch,
	})
	if err != nil {
		return c.failed(from, err)
	}
	return nil
}

func (c *commit) remove(key string) error {
	_, err := c.bucket.client.api.DeleteObject(c.steady, &s3.DeleteObjectInput{Bucket: &c.bucket.name, Key: &key})
	if err != nil {
		return c.bucket.explain(err)
	}
	return nil
}

// undo leaves everything in place if the last file may have appeared: all that it
// lists is there by then, and must not be taken from under it.
func (c *commit) undo() error {
	if slices.ContainsFunc(c.last, isUnknown) {
		return errUnsettled
	}
	if err := inParallel(c.steady, c.others, c.withdraw); err != nil {
		return err
	}
	if slices.ContainsFunc(c.others, isUnknown) {
		return errUnsettled
	}
	return inParallel(c.steady, slices.Concat(c.backups, c.spares), c.remove)
}

var errUnsettled = errors.New("it is not known whether an object was written")

func isUnknown(u *upload) bool { return u.outcome == unknown }

func (c *commit) withdraw(u *upload) error {
	switch {
	case u.outcome != published:
		return nil
	case u.old != nil:
		return c.copyObject(u.spare, u.key, nil)
	}
	return c.remove(u.key)
}

// removeSuperseded can only warn, since the new files stand by now.
func (c *commit) removeSuperseded(env imf.Env) {
	keys := c.spares
	for _, name := range c.retired {
		if key := path.Join(c.dir, name); !c.writes(key) {
			keys = append(keys, key)
		}
	}
	var warnings []imf.Finding
	inParallel(c.steady, keys, func(key string) error {
		if err := c.remove(key); err != nil {
			c.mu.Lock()
			defer c.mu.Unlock()
			warnings = append(warnings, stage.Leftover(c.bucket.url(key), imf.Explain(err).Err))
		}
		return nil
	})
	for _, w := range warnings {
		env.Report(w)
	}
}
