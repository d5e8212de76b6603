"""What becomes of a user's project and GeoPackage when their site is screened again?"""
