// Package s3fs reads and writes packages in Amazon S3, and in stores that speak
// its protocol. It gives an [imf.Folder] to read and an [imf.FolderSink] to
// write, which the rest of the library takes in place of paths on disk.
//
// No other package of the library imports this one, or the AWS SDK.
package s3fs

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"net/http"
	"sync"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go/logging"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

const (
	// defaultRegion is what stores without regions expect in a signature. Amazon
	// answers it with the bucket's real region, which the error then names.
	defaultRegion = "us-east-1"

	// defaultAttempts is twice the SDK's, as one failure can undo hours of hashing.
	defaultAttempts = 6

	// How long a connection may deliver nothing. The SDK counts the time that it
	// takes to send a request too, which for a part on a slow line is long.
	readSilence  = time.Minute
	writeSilence = 10 * time.Minute
)

// A Client serves one job, such as an edit or a check. It remembers what it has
// listed, so it does not see what others write later. It is safe for concurrent
// use. Close it when the job is done.
type Client struct {
	ctx       context.Context // an fs.FS has no other way to be cancelled
	api       *s3.Client
	transfers *s3.Client // for requests that carry or copy a file
	blocks    blockCache
	buffers   bufferPool

	mu      sync.Mutex
	buckets map[string]*bucket
	failure error
}

// Load returns a Client with the settings that the AWS command line would use:
// the environment, profiles, single sign-on and roles. Its work ends with ctx.
func Load(ctx context.Context) (*Client, error) {
	cfg, err := config.LoadDefaultConfig(ctx, config.WithLogger(logging.Nop{}))
	if err != nil {
		return nil, explainConfig(err)
	}
	return New(ctx, cfg), nil
}

// New is like [Load] with settings of the caller's own. With a BaseEndpoint, the
// bucket goes in the path of a request, not in the host name.
func New(ctx context.Context, cfg aws.Config) *Client {
	return &Client{
		ctx:       ctx,
		api:       s3.NewFromConfig(cfg, setDefaults, limitSilence(readSilence)),
		transfers: s3.NewFromConfig(cfg, setDefaults, limitSilence(writeSilence)),
		buckets:   map[string]*bucket{},
	}
}

// Close removes the temporary file, if there is one, in which the Client keeps
// what it has read beyond the cache in memory.
func (c *Client) Close() error { return c.blocks.close() }

func limitSilence(limit time.Duration) func(*s3.Options) {
	return func(o *s3.Options) {
		if client, ok := o.HTTPClient.(*awshttp.BuildableClient); ok {
			o.HTTPClient = client.WithReadTimeout(limit)
		}
	}
}

func setDefaults(o *s3.Options) {
	o.Region = cmp.Or(o.Region, defaultRegion)
	o.RetryMaxAttempts = cmp.Or(o.RetryMaxAttempts, defaultAttempts)
	o.UsePathStyle = o.UsePathStyle || o.BaseEndpoint != nil
	o.Logger = logging.Nop{}

	// Uploads carry Content-MD5, which every store knows. Many refuse the newer checksums.
	o.RequestChecksumCalculation = aws.RequestChecksumCalculationWhenRequired
	o.ResponseChecksumValidation = aws.ResponseChecksumValidationWhenRequired

	if o.Credentials != nil && !aws.IsCredentialsProvider(o.Credentials, aws.AnonymousCredentials{}) {
		o.Credentials = redactingProvider{o.Credentials}
	}
	if client, ok := o.HTTPClient.(*awshttp.BuildableClient); ok {
		keepConnections := func(t *http.Transport) { t.MaxIdleConnsPerHost = 2 * maxBuffers }
		o.HTTPClient = client.WithTransportOptions(keepConnections)
	}
}

// Folder returns the objects under s3://bucket/prefix, and makes no request. The
// Folder's FS is the whole bucket, so its Dir can also be opened there as a file.
// Files are an [io.ReaderAt], and are read by range.
func (c *Client) Folder(url string) (imf.Folder, error) {
	name, key, err := parseURL(url)
	if err != nil {
		return imf.Folder{}, err
	}
	b := c.bucket(name)
	return imf.Folder{FS: b, Dir: key, Name: b.url(key)}, nil
}

func (c *Client) bucket(name string) *bucket {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.buckets[name] == nil {
		c.buckets[name] = newBucket(c, name)
	}
	return c.buckets[name]
}

// Err returns the first failure of the store or the network, or nil. An object that
// is absent, forbidden or archived does not count. Every later read fails with the
// same error at once.
//
// The library skips some files that it cannot read, so call Err before you trust a
// result. A sink does so before it commits.
func (c *Client) Err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.failure
}

// readFailed returns the error of a read as an fs.FS gives it, and keeps it for Err.
func (c *Client) readFailed(op, url string, cause error) error {
	isAboutObject := errors.Is(cause, fs.ErrNotExist) ||
		errors.Is(cause, fs.ErrPermission) ||
		errors.Is(cause, ErrArchived)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.failure == nil && !isAboutObject {
		c.failure = source.Explain(url, cause)
	}
	return &fs.PathError{Op: op, Path: url, Err: cause}
}
