package s3fs

import (
	"crypto/tls"
	"errors"
	"io"
	"io/fs"
	"net"
	"net/http"

	"github.com/aws/smithy-go"
	smithyhttp "github.com/aws/smithy-go/transport/http"

	"github.com/imf-tev/imf-tev/imf"
)

// Errors that callers can tell apart with [errors.Is], as they can
// [fs.ErrNotExist], [fs.ErrExist] and [fs.ErrPermission].
var (
	ErrChanged  = errors.New("the object changed while it was in use")
	ErrArchived = errors.New("the object is archived")

	// ErrNotCleared comes with the cause of a failed Commit that could not be undone, or
	// must not be, because its last file may still appear.
	ErrNotCleared = errors.New("what had been written could not all be removed")
)

var (
	errAbsent  = reworded{"no such object or prefix", fs.ErrNotExist}
	errDenied  = reworded{"access denied", fs.ErrPermission}
	errNoRange = errors.New("the store did not send the range of bytes that was asked for")
)

// reworded is an error that is of a known kind, under another text.
type reworded struct {
	text string
	kind error
}

func (r reworded) Error() string { return r.text }
func (r reworded) Unwrap() error { return r.kind }

func errChanged() error {
	return imf.Failf("%w", ErrChanged).Advise("try again when nothing else is writing to it")
}

// An answer is what the store said to a request that failed. It is zero if the
// store said nothing.
type answer struct {
	status int
	code   string
	region string // of the bucket, if it was given
}

func answerOf(err error) answer {
	var a answer
	failed, ok := errors.AsType[*smithyhttp.ResponseError](err)
	if ok && failed.Response != nil && failed.Response.Response != nil {
		a.status = failed.Response.StatusCode
		a.region = failed.Response.Header.Get("X-Amz-Bucket-Region")
	}
	if e, ok := errors.AsType[smithy.APIError](err); ok {
		a.code = e.ErrorCode()
	}
	return a
}

// explain puts an error of the SDK in plain words. None of its text is kept, nor
// the store's message: they can quote a request, with its token and signature.
func (b *bucket) explain(err error) error {
	if err := b.client.ctx.Err(); err != nil {
		return err
	}
	if e, ok := errors.AsType[credentialsError](err); ok {
		return e.error
	}
	a := answerOf(err)
	region := b.client.api.Options().Region
	switch a.code {
	case "NoSuchBucket":
		return imf.Failf("there is no bucket called %s", b.name).
			Advise("check its name, and AWS_ENDPOINT_URL if that is set")
	case "InvalidObjectState":
		return imf.Failf("%w", ErrArchived).Advise("restore it, and try again when that is done")
	case "InvalidAccessKeyId", "SignatureDoesNotMatch", "InvalidToken":
		return imf.Failf("the store does not accept the credentials (%s)", a.code).
			Advise("check the keys or the profile")
	case "ExpiredToken", "TokenRefreshRequired":
		return imf.Failf("the credentials have expired").Advise("sign in again")
	case "RequestTimeTooSkewed":
		return imf.Failf("the store's clock and this machine's are too far apart").Advise("set the clock")
	case "PermanentRedirect", "AuthorizationHeaderMalformed", "IllegalLocationConstraintException":
		return wrongRegion(region, a.region)
	}
	namesOtherRegion := a.region != "" && a.region != region
	switch {
	case a.status == http.StatusMovedPermanently, a.status == http.StatusBadRequest && namesOtherRegion:
		return wrongRegion(region, a.region)
	case a.status == http.StatusForbidden:
		return imf.Failf("%w", errDenied).Advise("check that these credentials may list the bucket and use the object")
	case a.status == http.StatusNotFound && a.code != "NoSuchUpload":
		return errAbsent
	case a.status == http.StatusServiceUnavailable, a.status == http.StatusTooManyRequests:
		return imf.Failf("the store is too busy (status %d)", a.status).Advise("try again later")
	case a.status >= http.StatusMultipleChoices, a.code != "":
		return imf.Failf("the store failed the request (status %d, %.40s)", a.status, a.code)
	}
	return explainConnection(err)
}

func wrongRegion(asked, actual string) error {
	if actual == "" || actual == asked {
		return imf.Failf("the bucket is not in region %s", asked).Advise("set AWS_REGION to the bucket's region")
	}
	return imf.Failf("the bucket is in region %.40s, not %s", actual, asked).Advise("set AWS_REGION=%.40s", actual)
}

func explainConnection(err error) error {
	const advice = "check the network, and AWS_ENDPOINT_URL if that is set"
	if e, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return imf.Failf("the store's certificate is not trusted (%v)", e.Err).
			Advise("name its issuer's in AWS_CA_BUNDLE")
	}
	if e, ok := errors.AsType[*net.OpError](err); ok {
		return imf.Failf("the connection to the store failed (%v)", e).Advise(advice)
	}
	if e, ok := errors.AsType[net.Error](err); ok && e.Timeout() {
		return imf.Failf("the store stopped answering").Advise(advice)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return imf.Failf("the connection to the store broke").Advise(advice)
	}
	return imf.Failf("no S3 store answered").
		Advise("check AWS_REGION, and that any AWS_ENDPOINT_URL is like https://host:port")
}
