<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="tag:qc.ebu.ch,2026-01">
  <ReportId>urn:uuid:7c1d52e0-3b8a-4f6e-9a41-5d20c8e7b913</ReportId>
  <ExecutionStatus>complete</ExecutionStatus>
  <CheckResult>false</CheckResult>
  <ContentId><ContentIdentifier><ID>feature.mxf</ID></ContentIdentifier></ContentId>
  <LastModifiedDateTime>2026-01-31T09:00:00Z</LastModifiedDateTime>
  <Profile>
    <ID>urn:uuid:0e94b7a3-6c15-4d28-8f70-a3b5e19c4d62</ID>
    <Name>Sample</Name>
    <ContentId><ContentIdentifier><ID>feature.mxf</ID></ContentIdentifier></ContentId>
    <CheckResultRule>AND</CheckResultRule>
    <Scopes/>
    <Items>
      <Item><EBUQCID>0272B</EBUQCID><EBUQCVersion>1.0</EBUQCVersion><UsedAs>check</UsedAs><Scopes/><Inputs/></Item>
      <Item><EBUQCID>0078B</EBUQCID><EBUQCVersion>1.0</EBUQCVersion><UsedAs>check</UsedAs><Scopes/><Inputs/></Item>
      <Item><EBUQCID>0005B</EBUQCID><EBUQCVersion>1.0</EBUQCVersion><UsedAs>check</UsedAs><Scopes/><Inputs/></Item>
    </Items>
    <ItemDefinitions/>
  </Profile>
  <ItemResults>
    <ItemResult>
      <EBUQCID>0272B</EBUQCID>
      <EBUQCName>Black Frames</EBUQCName>
      <EBUQCVersion>1.0</EBUQCVersion>
      <AnalysisMethodUsed>measure</AnalysisMethodUsed>
      <ExecutionStatus>complete</ExecutionStatus>
      <CheckResult>false</CheckResult>
      <Outputs>
        <Output>
          <Name>BlackFramesSegment</Name>
          <Locator><Start>1250</Start><End>1300</End></Locator>
          <Severity>1</Severity>
        </Output>
        <Output>
          <Name>BlackFramesSegment</Name>
          <Locator><Start>2875</Start><End>2878</End></Locator>
          <Annotation><Text>Inside a shot</Text></Annotation>
          <Severity>3</Severity>
        </Output>
      </Outputs>
    </ItemResult>
    <ItemResult>
      <EBUQCID>0078B</EBUQCID>
      <EBUQCName>Audio Silence</EBUQCName>
      <EBUQCVersion>1.0</EBUQCVersion>
      <AnalysisMethodUsed>measure</AnalysisMethodUsed>
      <ExecutionStatus>complete</ExecutionStatus>
      <CheckResult>false</CheckResult>
      <Outputs>
        <Output>
          <Name>SilenceSegment</Name>
          <Locator><Start>1250</Start><End>1375</End></Locator>
          <Value>-90 dBFS</Value>
          <Severity>2</Severity>
        </Output>
      </Outputs>
    </ItemResult>
    <ItemResult>
      <EBUQCID>0005B</EBUQCID>
      <EBUQCName>Audio Clipping</EBUQCName>
      <EBUQCVersion>1.0</EBUQCVersion>
      <AnalysisMethodUsed>measure</AnalysisMethodUsed>
      <ExecutionStatus>complete</ExecutionStatus>
      <CheckResult>false</CheckResult>
      <Outputs>
        <Output>
          <Name>ClippingSegment</Name>
          <Locator><Start>1850</Start><End>1900</End></Locator>
          <Value>0 dBTP</Value>
          <Annotation><Text>Thunder</Text></Annotation>
          <Severity>2</Severity>
        </Output>
      </Outputs>
    </ItemResult>
  </ItemResults>
</Report>
