<PAMDataset>
  <PAMRasterBand band="1">
    <Metadata>
      <MDI key="STATISTICS_MAXIMUM">5.705</MDI>
      <MDI key="STATISTICS_MEAN">2.8198987068966</MDI>
      <MDI key="STATISTICS_MINIMUM">2.6</MDI>
      <MDI key="STATISTICS_STDDEV">0.55170913954139</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">100</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>
