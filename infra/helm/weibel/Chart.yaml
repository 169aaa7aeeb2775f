apiVersion: v2
name: weibel
description: A gateway for Swiss social-insurance messages behind a sedex adapter
type: application
# `npm version` sets both.
version: 0.2.0
appVersion: 0.2.0
keywords: [sedex, eCH-0058, eCH-0090, social-insurance]
