//! Whom a secure connection trusts: the system's certificates, or Mozilla's where it has none.

use std::sync::Arc;

use rustls::crypto::CryptoProvider;
use rustls_platform_verifier::Verifier;
use ureq::tls::{RootCerts, TlsConfig};

fn provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::aws_lc_rs::default_provider())
}

pub fn for_downloads() -> TlsConfig {
    let roots = match Verifier::new(provider()) {
        Ok(_) => RootCerts::PlatformVerifier,
        Err(_) => RootCerts::WebPki,
    };
    TlsConfig::builder().unversioned_rustls_crypto_provider(provider()).root_certs(roots).build()
}

/// Left to itself, walkers panics on a system without certificates.
#[cfg(feature = "gui")]
pub fn for_tiles() -> Result<rustls::ClientConfig, rustls::Error> {
    use rustls_platform_verifier::BuilderVerifierExt;

    let builder = rustls::ClientConfig::builder_with_provider(provider())
        .with_safe_default_protocol_versions()?;
    let builder = builder.clone().with_platform_verifier().unwrap_or_else(|_| {
        let roots = webpki_roots::TLS_SERVER_ROOTS.to_vec();
        builder.with_root_certificates(rustls::RootCertStore { roots })
    });
    Ok(builder.with_no_client_auth())
}
