package s3fs

import (
	"context"
	"errors"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/credentials/ec2rolecreds"
	"github.com/aws/aws-sdk-go-v2/credentials/processcreds"
	"github.com/aws/aws-sdk-go-v2/credentials/ssocreds"

	"github.com/imf-tev/imf-tev/imf"
)

func explainConfig(err error) error {
	if e, ok := errors.AsType[config.SharedConfigProfileNotExistError](err); ok {
		return imf.Failf("there is no AWS profile called %.60q", e.Profile).Advise("check AWS_PROFILE")
	}
	if _, ok := errors.AsType[config.AssumeRoleTokenProviderNotSetError](err); ok {
		return imf.Failf("the AWS profile needs an MFA code").
			Advise("get keys with \"aws configure export-credentials\"")
	}
	return imf.Failf("the AWS settings cannot be used").Advise("check the AWS_ variables, and the files in ~/.aws")
}

// A redactingProvider drops the text of its provider's errors, which may hold a
// secret: the error of a credential_process quotes all that the process printed.
type redactingProvider struct{ provider aws.CredentialsProvider }

type credentialsError struct{ error }

func (p redactingProvider) Retrieve(ctx context.Context) (aws.Credentials, error) {
	credentials, err := p.provider.Retrieve(ctx)
	if err != nil {
		return credentials, credentialsError{p.explain(err)}
	}
	return credentials, nil
}

func (p redactingProvider) explain(err error) error {
	switch {
	case aws.IsCredentialsProvider(p.provider, (*ec2rolecreds.Provider)(nil)): // the last that the SDK tries
		return imf.Failf("no AWS credentials were found").
			Advise("set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY")
	case aws.IsCredentialsProvider(p.provider, (*ssocreds.Provider)(nil)):
		return imf.Failf("single sign-on gave no AWS credentials").Advise("run \"aws sso login\"")
	case aws.IsCredentialsProvider(p.provider, (*processcreds.Provider)(nil)):
		return imf.Failf("the profile's credential_process gave no AWS credentials").
			Advise("run it alone to see why")
	}
	const advice = "run \"aws sts get-caller-identity\" to see why"
	if code := answerOf(err).code; code != "" {
		return imf.Failf("the request for AWS credentials was refused (%.40s)", code).Advise(advice)
	}
	return imf.Failf("no AWS credentials could be obtained").Advise(advice)
}
